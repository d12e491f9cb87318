package sourcefile

import (
	"fmt"
	"os"
	"os/exec"

	"golang.org/x/sys/unix"
)

func exchange(a, b string) error { return unix.RenamexNp(a, b, unix.RENAME_SWAP) }

// keepAttributes copies the permissions, the extended attributes and the ACL. Only the C library can
// read an ACL here, so cp does the work, and the content that it also copies is dropped.
func keepAttributes(replacement *os.File, original string) error {
	if output, err := exec.Command("/bin/cp", "-p", "--", original, replacement.Name()).CombinedOutput(); err != nil {
		return fmt.Errorf("its attributes cannot be kept: %s: %w", output, err)
	}
	return replacement.Truncate(0)
}
