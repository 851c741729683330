package running

import (
	"fmt"
	"strings"

	"gosh/specs/internal/tell/compare"
	"gosh/specs/internal/tell/result"
)

// A Dialogue is what went each way, in the order in which it was seen.
type Dialogue struct {
	pieces []result.Turn // of any length, not yet printable
	bytes  int
	// Segments have the explanation cut at each thing that was done to the shell.
	Segments []compare.Segment
}

// A flood is cut here; the difference is shown from the stream itself.
const dialogueBytes = 256 << 10

func (d *Dialogue) add(kind result.Kind, text string) {
	text = text[:min(len(text), dialogueBytes-d.bytes)]
	if text != "" {
		d.pieces, d.bytes = append(d.pieces, result.Turn{Kind: kind, Text: text}), d.bytes+len(text)
	}
	if d.Segments == nil {
		d.Segments = []compare.Segment{{Action: "at the start"}}
	}
	if kind == result.Explanation {
		d.Segments[len(d.Segments)-1].Explanation += text
	} else if kind == result.Typed {
		d.Segments = append(d.Segments, compare.Segment{Action: "typed: " + strings.TrimSuffix(text, "\n")})
	}
}

// Act notes something other than typing that gosh did.
func (d *Dialogue) Act(format string, values ...any) {
	d.Note(format, values...)
	d.Segments = append(d.Segments, compare.Segment{Action: "gosh " + fmt.Sprintf(format, values...)})
}

// Note notes something that gosh saw.
func (d *Dialogue) Note(format string, values ...any) {
	d.add(result.Action, fmt.Sprintf(format, values...)+"\n")
}

// Turns returns a line a turn, with the middle of a long dialogue left out.
func (d *Dialogue) Turns(generous bool) []result.Turn {
	var turns []result.Turn
	for i := 0; i < len(d.pieces); {
		kind := d.pieces[i].Kind
		var text strings.Builder
		for ; i < len(d.pieces) && d.pieces[i].Kind == kind; i++ {
			text.WriteString(d.pieces[i].Text)
		}
		for line := range strings.Lines(text.String()) {
			turns = append(turns, result.Turn{Kind: kind, Text: strings.TrimSuffix(line, "\n")})
		}
	}
	head, tail := 15, 25
	if generous {
		head, tail = 150, 150
	}
	if omitted := len(turns) - head - tail; omitted > 1 {
		gap := result.Turn{Kind: result.Action, Text: fmt.Sprintf("leaves out %d lines here", omitted)}
		turns = append(append(turns[:head:head], gap), turns[head+omitted:]...)
	}
	for i := range turns {
		turns[i].Text = result.Clip(result.Printable(result.Clip(turns[i].Text, 200)), 200)
	}
	return turns
}
