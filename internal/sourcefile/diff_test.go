package sourcefile

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"ecls/internal/disk"
)

func TestPatchAppliesWithNoFuzz(t *testing.T) {
	if _, err := exec.LookPath("patch"); err != nil {
		t.Skip("needs patch")
	}
	t.Chdir(t.TempDir())
	line := rapid.SampledFrom([]string{"lemma a.", "proof.", "", "(* caf\u00e9 *)", "-- x", "qed."})
	rapid.Check(t, func(t *rapid.T) {
		name := rapid.SampledFrom([]string{"A.ec", "My file.ec", `a"b.ec`, "\u00e9 \t.ec", disk.Abs("B.ec")}).Draw(t, "name")
		encoding := rapid.SampledFrom([]Encoding{plainUTF8, legacy, marked[0]}).Draw(t, "encoding")
		newline := rapid.SampledFrom([]string{"\n", "\r\n", "\r"}).Draw(t, "newline")
		old := strings.Join(rapid.SliceOfN(line, 1, 30).Draw(t, "old"), newline) + rapid.SampledFrom([]string{".", newline}).Draw(t, "end")
		saved, _ := encoding.encode(old)
		if err := os.WriteFile(name, saved, 0o644); err != nil {
			t.Fatal(err)
		}
		file, _ := Read(name)
		text := strings.NewReplacer("proof.", "proof."+newline+"done.", "qed.", "admitted.").Replace(old) + rapid.SampledFrom([]string{"", newline + "x."}).Draw(t, "more")
		patch := exec.Command("patch", "-p0", "--fuzz=0", "--force")
		patch.Stdin = strings.NewReader(file.Patch(text, rapid.IntRange(1, 3).Draw(t, "context")))
		output, err := patch.CombinedOutput()
		want, _ := encoding.encode(text)
		if text != old && (err != nil || strings.Contains(string(output), "Hunk") || !holds(filepath.Clean(name), want)) {
			t.Fatalf("%v: %s", err, output)
		}
	})
}
