package warden

import (
	"bytes"
	"slices"

	"golang.org/x/sys/unix"

	"gosh/specs/internal/read/spec"
	"gosh/specs/internal/tell/result"
)

// A stream is one of the shell's outputs.
type stream struct {
	kind     result.Kind
	fd       int
	data     []byte
	cursor   int  // what lies before has been matched
	examined bool // the case expects something here
}

func (s *stream) read(buffer []byte, d *dialogue, limit int) {
	for s.fd != none && len(s.data) <= limit {
		n, err := unix.Read(s.fd, buffer)
		if n <= 0 {
			if err == nil {
				s.fd = none
			}
			return
		}
		s.data = append(s.data, buffer[:n]...)
		d.add(s.kind, string(buffer[:n]))
	}
}

func (s *stream) pending() string { return string(s.data[s.cursor:]) }

// line returns the next whole line, without its newline, and leaves it pending.
func (s *stream) line() (string, bool) {
	line, _, whole := bytes.Cut(s.data[s.cursor:], []byte("\n"))
	return string(line), whole
}

// stream returns the stream of that name; on a terminal there is only one.
func (w *warden) stream(name spec.Stream) *stream {
	if len(w.streams) > 1 && w.streams[1].kind == result.Stderr && name == spec.Stderr {
		return w.streams[1]
	}
	return w.streams[0]
}

func (w *warden) streamsOf(name spec.Stream) []*stream {
	if name == spec.Either || name == spec.Both {
		return slices.Compact([]*stream{w.stream(spec.Stdout), w.stream(spec.Stderr)})
	}
	return []*stream{w.stream(name)}
}
