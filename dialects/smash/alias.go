package smash

import (
	"slices"
	"strings"

	"gosh/dialects/internal/shell"
	"gosh/messages"
)

type alias struct{ name, text string }

// aliases are in the order of their definitions.
type aliases []alias

func (all aliases) index(name string) int {
	return slices.IndexFunc(all, func(a alias) bool { return a.name == name })
}

// expand replaces the first word of a line, and of each command after a pipe.
// What an alias stands for is never looked at again, so none can loop.
func (all aliases) expand(line string) string {
	if len(all) == 0 {
		return line
	}
	var out strings.Builder
	for {
		command := strings.TrimLeft(line, shell.Blanks)
		name := command[:strings.IndexAny(command+" ", shell.Blanks+">|&")]
		start, rest := line[:len(line)-len(command)]+name, command[len(name):]
		if i := all.index(name); i >= 0 {
			start = all[i].text
		}
		// The first word decides whether quotes count, and may be the alias's.
		first, _ := cutWord(start)
		if first != "alias" {
			first = "program"
		}
		end := nextOperator(first+" "+rest, "|") - len(first+" ")
		if end == len(rest) {
			return out.String() + start + rest
		}
		line = strings.TrimPrefix(rest[end+1:], "&")
		out.WriteString(start + rest[:len(rest)-len(line)])
	}
}

// parseDefinition reads NAME='TEXT'.
func parseDefinition(definition string) (a alias, ok bool) {
	name, quoted, found := strings.Cut(strings.Trim(definition, shell.Blanks), "='")
	text, after, closed := strings.Cut(quoted, "'")
	odd := slices.ContainsFunc([]byte(name), func(c byte) bool { return !isNameByte(c) })
	return alias{name, text}, found && closed && after == "" && name != "" && !odd
}

func (s *smash) alias(call *shell.Call) {
	if len(call.Args) == 0 {
		for _, a := range s.aliases {
			call.Out.Say("alias_listed", messages.Text("name", a.name), messages.Text("text", a.text))
		}
		return
	}
	_, definition := cutWord(s.stageText)
	switch a, ok := parseDefinition(definition); {
	case !ok:
		call.Err.Say("alias_invalid")
	case s.aliases.index(a.name) >= 0 || s.builtins[a.name] != nil:
		call.Err.Say("alias_taken", messages.Text("name", a.name))
	case !call.Piped:
		s.aliases = append(s.aliases, a)
	}
}

func (s *smash) unalias(call *shell.Call) {
	if len(call.Args) == 0 {
		call.Err.Say("unalias_no_name")
	}
	for _, name := range call.Args {
		i := s.aliases.index(name)
		if i < 0 {
			call.Err.Say("unalias_unknown", messages.Text("name", name))
			return
		}
		if !call.Piped {
			s.aliases = slices.Delete(s.aliases, i, i+1)
		}
	}
}
