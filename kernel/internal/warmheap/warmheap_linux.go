package warmheap

import (
	"syscall"
	"unsafe"
)

const (
	populateWrite = 23       // MADV_POPULATE_WRITE changes no byte; before Linux 5.14 it just fails
	largestPage   = 64 << 10 // on arm64
	usedAtStart   = 576 << 10
)

// frontier is of a size that nothing has had yet, so it lies where the heap ends.
var frontier *[8 << 10]byte

func init() {
	frontier = new([8 << 10]byte)
	syscall.RawSyscall(syscall.SYS_MADVISE, uintptr(unsafe.Pointer(frontier))&^(largestPage-1), usedAtStart, populateWrite)
}
