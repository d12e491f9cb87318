package sourcefile

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

func save(t *testing.T, content string, mode os.FileMode) *File {
	t.Helper()
	path := filepath.Join(t.TempDir(), "A.ec")
	if err := errors.Join(os.WriteFile(path+".real", []byte(content), mode), os.Symlink(path+".real", path)); err != nil {
		t.Fatal(err)
	}
	file, err := Read(path)
	if err != nil {
		t.Fatal(err)
	}
	return file
}

func TestWriteKeepsTheFormOfTheFile(t *testing.T) {
	for _, c := range []struct {
		saved, text, appended string
		readable              bool
	}{
		{"é\r\nb\n", "é\r\nb\n", "x", true},
		{"\xEF\xBB\xBFab", "ab", "x", false},
		{"\xFF\xFEa\x00\xE9\x00", "aé", "x\x00", false},
		{"\xFE\xFF\x00a\x00b", "ab", "\x00x", false},
		{"a\x00b\x00", "ab", "x\x00", false},
		{"caf\xE9 \x93", "café “", "x", true},
		{"\xE9\x81", "é\u0081", "x", true},
		{"", "", "x", true},
	} {
		file := save(t, c.saved, 0o640)
		if file.Text != c.text || Sniff(file.Path).ReadableByEasyCrypt() != c.readable {
			t.Errorf("%q was read as %q in %s", c.saved, file.Text, file.Encoding)
		}
		if err := file.Write(file.Text + "x"); err != nil {
			t.Fatal(err)
		}
		written, _ := os.ReadFile(file.Path + ".real")
		info, _ := os.Stat(file.Path)
		if string(written) != c.saved+c.appended || info.Mode().Perm() != 0o640 {
			t.Errorf("%q became %q with mode %v", c.saved, written, info.Mode())
		}
	}
}

func TestWriteRefusesRatherThanLoseText(t *testing.T) {
	changed := save(t, "a", 0o644)
	if err := os.WriteFile(changed.Path, []byte("b"), 0o644); err != nil {
		t.Fatal(err)
	}
	for want, file := range map[string]*File{
		"changed on disk":           changed,
		"read-only":                 save(t, "a", 0o444),
		"does not fit Windows-1252": save(t, "\xE9", 0o644),
		"not valid UTF-16":          save(t, "\xFF\xFE\x00\xD8a\x00", 0o644),
	} {
		before, _ := os.ReadFile(file.Path)
		err := file.Write("∀")
		after, _ := os.ReadFile(file.Path)
		left, _ := os.ReadDir(filepath.Dir(file.Path))
		if err == nil || !strings.Contains(err.Error(), want) || string(after) != string(before) || len(left) != 2 {
			t.Errorf("%s: got %v, content %q, %d files", want, err, after, len(left))
		}
	}
}

// A limit on the size of files makes a write fail half way, as a full disk does.
func TestAFullDiskLeavesTheFileAsItWas(t *testing.T) {
	file := save(t, "old", 0o644)
	var limit syscall.Rlimit
	if err := syscall.Getrlimit(syscall.RLIMIT_FSIZE, &limit); err != nil {
		t.Fatal(err)
	}
	if err := syscall.Setrlimit(syscall.RLIMIT_FSIZE, &syscall.Rlimit{Cur: 1 << 20, Max: limit.Max}); err != nil {
		t.Fatal(err)
	}
	err := file.Write(strings.Repeat("x", 2<<20))
	if err := syscall.Setrlimit(syscall.RLIMIT_FSIZE, &limit); err != nil {
		t.Fatal(err)
	}
	after, _ := os.ReadFile(file.Path)
	left, _ := os.ReadDir(filepath.Dir(file.Path))
	if err == nil || !strings.Contains(err.Error(), "left as it was") || string(after) != "old" || len(left) != 2 {
		t.Errorf("got %v, content %.10q, %d files", err, after, len(left))
	}
}

func TestReadRefusesWhatIsTooLarge(t *testing.T) {
	file := save(t, "", 0o644)
	if err := os.Truncate(file.Path, 1<<40); err != nil {
		t.Fatal(err)
	}
	if _, err := Read(file.Path); err == nil || !strings.Contains(err.Error(), "limit of 16 MB") {
		t.Errorf("got %v", err)
	}
	if err := CheckLimits(strings.Repeat("M.x.\n", maxSentences)); err != nil {
		t.Error(err)
	}
	if err := CheckLimits(strings.Repeat("x. ", maxSentences+1)); err == nil || !strings.Contains(err.Error(), "250000 sentences") {
		t.Errorf("got %v", err)
	}
	if err := CheckLimits(strings.Repeat("word ", maxTokens/2)); err != nil {
		t.Error(err)
	}
	if err := CheckLimits(strings.Repeat("(", maxTokens+1)); err == nil || !strings.Contains(err.Error(), "words and symbols") {
		t.Errorf("got %v", err)
	}
}
