package myshell

import (
	"strconv"
	"strings"

	"gosh/dialects/internal/shell"
	"gosh/messages"
)

// The oldest lines are dropped past either limit. Numbers are never reused.
const (
	historyLines = 1000
	historyBytes = 2 << 20
)

type history struct {
	lines   []string
	dropped int // lines[0] has number dropped+1
	bytes   int
}

func (h *history) add(line string) {
	if strings.Trim(line, shell.Blanks) == "" {
		return
	}
	h.lines, h.bytes = append(h.lines, line), h.bytes+len(line)
	for len(h.lines) > historyLines || h.bytes > historyBytes {
		h.bytes -= len(h.lines[0])
		h.lines[0] = ""
		h.lines, h.dropped = h.lines[1:], h.dropped+1
	}
}

func (h *history) print(call *shell.Call) {
	for i, line := range h.lines {
		call.Out.Say("history_line", messages.Number("number", h.dropped+i+1), messages.Text("line", line))
	}
}

// find returns the line that "!!" or "!N" names.
func (h *history) find(reference string) (string, bool) {
	index := len(h.lines) - 1
	if reference != "!!" {
		number, _ := strconv.Atoi(reference[1:])
		index = number - h.dropped - 1
	}
	if index < 0 || index >= len(h.lines) {
		return "", false
	}
	return h.lines[index], true
}

// cutReference splits off a "!!" or "!N" that is a line's first word.
func cutReference(line string) (reference, rest string, found bool) {
	line = strings.TrimLeft(line, shell.Blanks)
	end := strings.IndexAny(line+" ", operators+shell.Blanks)
	reference, rest = line[:end], line[end:]
	return reference, rest, reference == "!!" || strings.HasPrefix(reference, "!") && shell.Digits(reference[1:])
}

// recall replaces a reference with its line and echoes the result.
func (m *myshell) recall(line string) (string, bool) {
	reference, rest, isReference := cutReference(line)
	if !isReference {
		return line, true
	}
	recalled, found := m.history.find(reference)
	if !found {
		m.Stderr.Say("no_such_event", messages.Text("event", reference))
		return "", false
	}
	m.Stdout.Print(recalled + rest + "\n")
	return recalled + rest, true
}
