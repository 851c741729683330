package kernel

import "golang.org/x/sys/unix"

// The requests behind tcgetattr and tcsetattr(TCSADRAIN).
const getModes, setModesAfterDrain = unix.TIOCGETA, unix.TIOCSETAW
