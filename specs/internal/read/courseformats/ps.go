package courseformats

// The output of ps, which is read by its header, whatever flags it was given.

import (
	"path"
	"slices"
	"strings"
)

// A psLine is a line of a trace's output, and its cells if it is a row of ps.
type psLine struct {
	text     string
	isHeader bool
	cells    map[string]string // by heading
}

// psHeadings gives the usual heading for each that ps may print in its place.
func psHeadings(line string) []string {
	headings := strings.Fields(line)
	for i, heading := range headings {
		if strings.Trim(heading, "ABCDEFGHIJKLMNOPQRSTUVWXYZ%") != "" {
			return nil
		}
		if usual, known := map[string]string{"CMD": "COMMAND", "S": "STAT", "TT": "TTY"}[heading]; known {
			headings[i] = usual
		}
	}
	if len(headings) < 2 || !slices.Contains(headings, "PID") && !slices.Contains(headings, "COMMAND") {
		return nil
	}
	return headings
}

func psCells(headings []string, line string) map[string]string {
	words := strings.Fields(line)
	if len(headings) == 0 || len(words) < len(headings) {
		return nil
	}
	cells := map[string]string{}
	spare := len(words) - len(headings) // only a command has blanks in it
	for _, heading := range headings {
		count := 1
		if heading == "COMMAND" {
			count, spare = 1+spare, 0
		}
		cells[heading], words = strings.Join(words[:count], " "), words[count:]
	}
	state, hasState := cells["STAT"]
	if strings.Trim(cells["PID"], "0123456789") != "" || hasState && (!strings.ContainsAny(state[:1], "DIRSTtWXZ") || strings.Trim(state[1:], "<NLsl+") != "") {
		return nil
	}
	return cells
}

func readPS(output []string) (all []psLine) {
	var headings []string
	for _, text := range output {
		line := psLine{text: text, cells: psCells(headings, text)}
		if line.cells == nil {
			headings = psHeadings(text)
			line.isHeader = headings != nil
		}
		all = append(all, line)
	}
	return all
}

// mysplit returns what a row says of a live mysplit, or "" for any other process.
func (l psLine) mysplit() string {
	words := strings.Fields(strings.TrimLeft(l.cells["COMMAND"], `\_| `)) // less the branches of a tree
	if len(words) == 0 || path.Base(words[0]) != "mysplit" || slices.Contains(words, "<defunct>") {
		return ""
	}
	if state := l.cells["STAT"]; state != "" {
		// One that has just woken to count a second is as alive as one asleep.
		return "ps: mysplit is in state " + strings.NewReplacer("R", "S", "D", "S").Replace(state[:1]) + "\n"
	}
	return "ps: mysplit exists\n"
}
