package sourcefile

import (
	"errors"
	"fmt"
	"os"
	"strings"

	"golang.org/x/sys/unix"
)

const (
	accessList = "system.posix_acl_access"
	// largestAttribute is Linux's limit on an attribute's value, and on the list of their names.
	largestAttribute = 64 << 10
)

func exchange(a, b string) error {
	return unix.Renameat2(unix.AT_FDCWD, a, unix.AT_FDCWD, b, unix.RENAME_EXCHANGE)
}

// keepAttributes copies the permissions and the extended attributes, one of which is the ACL.
func keepAttributes(replacement *os.File, original string) error {
	info, err := os.Stat(original)
	if err != nil {
		return err
	}
	descriptor, buffer := int(replacement.Fd()), make([]byte, largestAttribute)
	_ = unix.Fremovexattr(descriptor, accessList) // A new file inherits one from its folder, or else there is none to remove.
	size, _ := unix.Listxattr(original, buffer)   // A file system that cannot list them has none.
	for name := range strings.SplitSeq(string(buffer[:max(size, 0)]), "\x00") {
		length, err := unix.Getxattr(original, name, buffer)
		if err == nil {
			err = unix.Fsetxattr(descriptor, name, buffer[:length], 0)
		}
		// The system labels a new file itself, and need not let a user do so.
		if err != nil && name != "" && !strings.HasPrefix(name, "security.") && !errors.Is(err, unix.ENODATA) {
			return fmt.Errorf("its attribute %s cannot be kept: %w", name, err)
		}
	}
	return replacement.Chmod(info.Mode())
}
