package submission

// The newer library for 7z, bodgit/sevenzip, brings in net/http, which makes every
// start of every shell a quarter slower. This one lacks only the filter below.

import (
	"bytes"
	"encoding/binary"
	"io"
	"io/fs"
	"sync"

	"github.com/saracen/go7z"
)

var registerFilter sync.Once

func walk7z(source string, limit int64, visit func(entry) error) (err error) {
	const kind = "a 7z"
	defer recoverFrom(kind, &err)
	registerFilter.Do(func() {
		const x86Filter = 0x3030103
		go7z.RegisterDecompressor(x86Filter, func(in []io.Reader, _ []byte, _ uint64, _ *go7z.ReaderOptions) (io.Reader, error) {
			data, err := io.ReadAll(&capped{in[0], 2 * maxBytes})
			return bytes.NewReader(undoX86Filter(data)), err
		})
	})
	archive, err := go7z.OpenReader(source)
	if err != nil {
		return unreadable(kind, err)
	}
	defer archive.Close()
	archive.Options.SetPasswordCallback(func() string { panic(errPassword) }) // it would go on with none, and give noise
	for content := (&capped{archive, limit}); ; {
		header, err := archive.Next()
		if err == io.EOF {
			return nil
		} else if err != nil {
			return unreadable(kind, err)
		}
		const kindBits, link = 0o170000, 0o120000
		unixMode := header.Attrib >> 16
		e := entry{name: header.Name, mode: fs.FileMode(unixMode) & fs.ModePerm}
		if header.IsEmptyStream && !header.IsEmptyFile {
			e.mode = fs.ModeDir
		} else if unixMode&kindBits == link {
			e.mode = fs.ModeSymlink
		}
		if err := visitInTurn(e, content, kind, visit); err != nil {
			return err
		}
	}
}

// undoX86Filter makes the targets of calls and jumps relative again. The filter is
// meant for programs, but some tools apply it to all, and text may hold its bytes.
func undoX86Filter(data []byte) []byte {
	isNear := func(top byte) bool { return top == 0 || top == 0xff }
	var recent uint32 // a bit for each of the last three bytes that looked like a call, and was passed over
	for at, last := 0, -4; at+5 <= len(data); at++ {
		if data[at]&0xfe != 0xe8 {
			continue
		}
		recent, last = recent>>min(at-last, 4), at
		operand := data[at+1 : at+5]
		if recent > 4 || recent == 3 || recent != 0 && isNear(operand[recent>>1]) || !isNear(operand[3]) {
			recent |= 8
			continue
		}
		next := uint32(at + 5)
		target := binary.LittleEndian.Uint32(operand) - next
		if shift := (recent & 6) << 2; recent != 0 && isNear(byte(target>>shift)) {
			target = (target ^ (0x100<<shift - 1)) - next
		}
		binary.LittleEndian.PutUint32(operand, target)
		operand[3] = -(operand[3] & 1)
		recent, at = 0, at+4
	}
	return data
}
