package machine

import (
	"os"
	"syscall"
)

// A Usage adds up the disk space of files, as du -sk does.
type Usage struct {
	Failed    func(call string, err error) // told of each part that is left out
	Cancelled func() bool                  // asked at each folder

	counted map[inode]bool // the files that have several names
}

type inode struct{ device, number uint64 }

// Kilobytes counts a file, or a folder and all below it. It follows no link.
func (u *Usage) Kilobytes(path string) int {
	u.counted = map[inode]bool{}
	return int(u.blocks(path)+1) / 2 // of 512 bytes
}

func (u *Usage) blocks(path string) int64 {
	info, err := os.Lstat(path)
	if err != nil {
		u.Failed("lstat", err)
		return 0
	}
	stat := info.Sys().(*syscall.Stat_t)
	if id := (inode{uint64(stat.Dev), stat.Ino}); !info.IsDir() && stat.Nlink > 1 {
		if u.counted[id] {
			return 0
		}
		u.counted[id] = true
	}
	total := stat.Blocks
	if !info.IsDir() || u.Cancelled() {
		return total
	}
	entries, err := os.ReadDir(path)
	if err != nil {
		u.Failed("open", err)
	}
	for _, entry := range entries {
		total += u.blocks(path + "/" + entry.Name())
	}
	return total
}
