package joblab

import (
	"errors"
	"strings"

	"gosh/dialects/internal/shell"
	"gosh/kernel"
)

type command struct {
	words      []string
	background bool
	redirects  []kernel.Redirect // only in CMU's edition
}

var errUnclosedQuote = errors.New("unclosed quote")

// parse splits a line at blanks. A single quote at the start of a word runs to
// the next one, and a last word that starts with "&" means background.
func parse(line string) (command, error) {
	var c command
	for {
		line = strings.TrimLeft(line, shell.Blanks)
		if line == "" {
			break
		}
		var word string
		if line[0] == '\'' {
			var closed bool
			word, line, closed = strings.Cut(line[1:], "'")
			if !closed {
				return command{}, errUnclosedQuote
			}
		} else if end := strings.IndexAny(line, shell.Blanks); end >= 0 {
			word, line = line[:end], line[end:]
		} else {
			word, line = line, ""
		}
		c.words = append(c.words, word)
	}
	return c.withAmpersandCut(), nil
}

func (c command) withAmpersandCut() command {
	if last := len(c.words) - 1; last >= 0 && strings.HasPrefix(c.words[last], "&") {
		c.words, c.background = c.words[:last], true
	}
	return c
}

// leadingNumber returns the digits that atoi would read, without leading zeros.
// They stay text, so that a number too large for an int does not wrap.
func leadingNumber(text string) string {
	text = strings.TrimPrefix(strings.TrimLeft(text, shell.Blanks), "+")
	digits := text[:len(text)-len(strings.TrimLeft(text, "0123456789"))]
	digits = strings.TrimLeft(digits, "0")
	if digits == "" {
		return "0"
	}
	return digits
}
