package command

import "syscall"

// On Linux the program also ends when ecls is killed, so that it stops spending.
func processAttributes() *syscall.SysProcAttr {
	return &syscall.SysProcAttr{Setpgid: true, Pdeathsig: syscall.SIGTERM}
}
