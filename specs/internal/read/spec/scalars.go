package spec

import (
	"fmt"
	"strconv"
	"strings"
	"syscall"

	"golang.org/x/sys/unix"
	"gopkg.in/yaml.v3"

	"gosh/messages"
)

// Lines is one line, a block of lines, or a list of lines.
type Lines []Text

// UnmarshalYAML reads all three forms.
func (l *Lines) UnmarshalYAML(node *yaml.Node) error {
	if node.Kind == yaml.SequenceNode {
		return node.Decode((*[]Text)(l))
	}
	var text string
	err := node.Decode(&text)
	for line := range strings.SplitSeq(strings.TrimSuffix(text, "\n"), "\n") {
		*l = append(*l, Text(line))
	}
	return err
}

// A Signal is written by name, with or without SIG.
type Signal syscall.Signal

// UnmarshalYAML looks the name up.
func (s *Signal) UnmarshalYAML(node *yaml.Node) error {
	number := unix.SignalNum("SIG" + strings.TrimPrefix(node.Value, "SIG"))
	*s = Signal(number)
	if number != 0 {
		return nil
	}
	var names []string
	for sig := Signal(1); sig < 32; sig++ {
		names = append(names, sig.String())
	}
	return fmt.Errorf("unknown signal %q; did you mean %q?", node.Value, messages.Nearest("SIG"+strings.TrimPrefix(strings.ToUpper(node.Value), "SIG"), names))
}

func (s Signal) String() string {
	if name := unix.SignalName(syscall.Signal(s)); name != "" {
		return name
	}
	return fmt.Sprint("signal ", int(s))
}

// Text is any bytes. It survives JSON, which would mend invalid UTF-8.
type Text string

// MarshalJSON quotes the text twice.
func (t Text) MarshalJSON() ([]byte, error) {
	return []byte(strconv.Quote(strconv.QuoteToASCII(string(t)))), nil
}

// UnmarshalJSON undoes MarshalJSON.
func (t *Text) UnmarshalJSON(data []byte) error {
	text, err := strconv.Unquote(string(data))
	if err == nil {
		text, err = strconv.Unquote(text)
	}
	*t = Text(text)
	return err
}
