package kernel

import (
	"bytes"
	"encoding/binary"
	"errors"
	"unicode/utf16"
	"unicode/utf8"
)

// MaxLine is the longest line accepted, in bytes.
const MaxLine = 1 << 20

// The lines that are refused. Reading goes on with the next one.
var (
	ErrLineTooLong = errors.New("line is longer than 1 MiB")
	ErrLineHasNUL  = errors.New("line contains a NUL byte")
)

// lines cuts bytes into lines as they arrive, whatever editor saved them.
type lines struct {
	undecoded []byte           // too little to tell the encoding or the character
	sniffed   bool             // the start of the input has been looked at
	utf16     binary.ByteOrder // nil for plain bytes
	text      []byte           // decoded, not yet returned
	scanned   int              // text has no newline before this
	refused   bool             // the current line is too long, and that has been said
	ended     bool
	hadLF     bool
}

var byteOrderMarks = [...]struct {
	mark  string
	utf16 binary.ByteOrder
}{{"\xef\xbb\xbf", nil}, {"\xff\xfe", binary.LittleEndian}, {"\xfe\xff", binary.BigEndian}}

// add takes more input; an empty slice is its end.
func (l *lines) add(data []byte) {
	l.ended = len(data) == 0
	if len(l.undecoded) > 0 {
		data, l.undecoded = append(l.undecoded, data...), nil
	}
	if !l.sniffed {
		for _, bom := range byteOrderMarks {
			if bytes.HasPrefix(data, []byte(bom.mark)) {
				data, l.utf16 = data[len(bom.mark):], bom.utf16
				break
			}
			if !l.ended && bytes.HasPrefix([]byte(bom.mark), data) {
				l.undecoded = bytes.Clone(data)
				return
			}
		}
		l.sniffed = true
	}
	if l.utf16 == nil {
		l.text = append(l.text, data...)
		return
	}
	for len(data) >= 2 {
		r, size := rune(l.utf16.Uint16(data)), 2
		if utf16.IsSurrogate(r) {
			if len(data) < 4 {
				break
			}
			r = utf16.DecodeRune(r, rune(l.utf16.Uint16(data[2:])))
			if r != utf8.RuneError {
				size = 4
			}
		}
		l.text, data = utf8.AppendRune(l.text, r), data[size:]
	}
	l.undecoded = bytes.Clone(data)
}

// next returns a line with its newline, which the last one may lack. It returns
// "" and no error when it needs more input or there is none.
func (l *lines) next() (string, error) {
	if l.ended && !l.hadLF && bytes.IndexByte(l.text, '\n') < 0 { // then its lines end in CR alone
		l.text, l.scanned = bytes.ReplaceAll(l.text, []byte("\r"), []byte("\n")), 0
	}
	length := len(l.text)
	if i := bytes.IndexByte(l.text[l.scanned:], '\n'); i >= 0 {
		length, l.hadLF = l.scanned+i+1, true
	} else if !l.ended {
		return "", l.checkPartial()
	}
	line, terminated := bytes.CutSuffix(l.text[:length], []byte("\n"))
	line = bytes.TrimSuffix(line, []byte("\r"))
	refused := l.refused
	l.text, l.scanned, l.refused = l.text[length:], 0, false
	switch {
	case refused:
		return l.next()
	case len(line) > MaxLine:
		return "", ErrLineTooLong
	case bytes.IndexByte(line, 0) >= 0:
		return "", ErrLineHasNUL
	case terminated:
		return string(line) + "\n", nil
	}
	return string(line), nil
}

// checkPartial refuses a line as soon as it is too long, since its end may never
// come, and throws the rest away as it arrives.
func (l *lines) checkPartial() error {
	l.scanned = len(l.text)
	if len(l.text) <= MaxLine+len("\r") && !l.refused {
		return nil
	}
	l.text, l.scanned = l.text[:0], 0
	if l.refused {
		return nil
	}
	l.refused = true
	return ErrLineTooLong
}

// dropPartial forgets a line that was begun and not finished.
func (l *lines) dropPartial() {
	if bytes.IndexByte(l.text, '\n') < 0 {
		l.text, l.scanned, l.refused = l.text[:0], 0, false
	}
}
