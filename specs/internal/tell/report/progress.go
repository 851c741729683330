package report

import (
	"fmt"
	"io"
	"strings"
)

// A Progress is a bar on a terminal's last line, below lines that stay.
type Progress struct {
	Terminal    io.Writer // nil shows no bar
	Total       int
	done, wrong int
}

// Step counts one more piece of work as done.
func (p *Progress) Step(wrong bool) {
	p.done++
	if wrong {
		p.wrong++
	}
}

// Show draws the bar.
func (p *Progress) Show() {
	const width = 30
	if p.Terminal != nil {
		filled := width * p.done / max(p.Total, 1)
		fmt.Fprintf(p.Terminal, "\r\x1b[K[%s%s] %d/%d, %d failing", strings.Repeat("#", filled), strings.Repeat(".", width-filled), p.done, p.Total, p.wrong)
	}
}

// Clear takes the bar away, so that a line can be printed.
func (p *Progress) Clear() {
	if p.Terminal != nil {
		fmt.Fprint(p.Terminal, "\r\x1b[K")
	}
}
