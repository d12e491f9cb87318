package reply

import (
	"testing"

	"github.com/google/go-cmp/cmp"
)

func TestParseConfig(t *testing.T) {
	got := ParseConfig(`git-hash: r2026.06
load-path:
  <system>@/ec/theories
  <none>@/home/a@b
why3 configuration file
  /why3.conf
EasyCrypt system configuration directory
  /ec/etc
EasyCrypt configuration file
  <none>
known provers: CVC5@1.1.2, CVC5[strings]@1.1.2, Z3@4.13.3
System PATH:
  /bin
`)
	want := Config{
		Version: "r2026.06", LoadPath: []string{"<system>@/ec/theories", "@/home/a@b"},
		Provers: []string{"CVC5@1.1.2", "Z3@4.13.3"}, Why3Config: "/why3.conf", SettingsFiles: []string{"/ec/etc"},
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}
