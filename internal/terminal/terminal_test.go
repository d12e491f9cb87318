package terminal

import "testing"

func TestSafeKeepsTextAndDropsControl(t *testing.T) {
	if got, want := Safe("é\ta\r\n\x1b[2J\r\u009b\u202e"), "é\ta\n\uFFFD[2J\uFFFD\uFFFD\uFFFD"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
