package scratch

import (
	"errors"
	"os"
	"testing"
)

func TestOnlyTheFolderOfADeadOwnerIsSwept(t *testing.T) {
	parent := t.TempDir()
	living, livingErr := create(parent)
	dead, deadErr := create(parent)
	if err := errors.Join(livingErr, deadErr, dead.held.Close()); err != nil {
		t.Fatal(err)
	}
	defer living.Remove()
	sweep(parent)
	_, livingErr = os.Stat(living.Path)
	if _, deadErr = os.Stat(dead.Path); livingErr != nil || deadErr == nil {
		t.Errorf("the living one's: %v; the dead one's: %v", livingErr, deadErr)
	}
}
