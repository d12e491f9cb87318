package rules

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// A name that is misspelt on either side would silently get the odds of an untried rule.
func TestEveryLineOfTheTableIsUsed(t *testing.T) {
	paths, _ := filepath.Glob("*.go")
	var code strings.Builder
	for _, path := range append(paths, "../prover.go") {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		code.Write(text)
	}
	for name, number := range fitted {
		if !strings.Contains(code.String(), `"`+name+`"`) || number <= 0 || number > 1 {
			t.Errorf("%s %v is not used, or is no chance", name, number)
		}
	}
	for _, found := range regexp.MustCompile(`"((\w+)/[\w-]+)"`).FindAllStringSubmatch(code.String(), -1) {
		if _, isListed := fitted[found[1]]; !isListed && places[found[2]] != 0 {
			t.Errorf("odds.txt has the rule %s, but not %s", found[2], found[1])
		}
	}
}

func TestRulesYieldOnlyToEarlierOnes(t *testing.T) {
	var earlier []string
	for _, r := range table {
		if slices.Contains(earlier, r.Name) || slices.ContainsFunc(r.Yields, func(name string) bool { return !slices.Contains(earlier, name) }) {
			t.Errorf("%s stands twice, or before one of %q", r.Name, r.Yields)
		}
		earlier = append(earlier, r.Name)
	}
}

func TestARuleNeedsNoLineInTheTable(t *testing.T) {
	before := slices.Clone(table)
	t.Cleanup(func() { table = before })
	register(rule{Name: "novel"})
	if last := table[len(table)-1]; last.Name != "novel" || step("novel", "idtac").Odds != untriedOdds {
		t.Errorf("the last rule is %s", last.Name)
	}
}
