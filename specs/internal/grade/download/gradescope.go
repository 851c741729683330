package download

import (
	"cmp"
	"fmt"
	"os"
	"slices"
	"time"

	"gopkg.in/yaml.v3"

	"gosh/messages"
	"gosh/specs/internal/grade/submission"
)

const metadataFile = "submission_metadata.yml"

type exported struct {
	Submitters []struct {
		Name  rubyText `yaml:":name"`
		SID   string   `yaml:":sid"`
		Email string   `yaml:":email"`
	} `yaml:":submitters"`
	CreatedAt string `yaml:":created_at"`
}

// A rubyText may be in base64, as Ruby writes some that are not ASCII.
type rubyText string

func (t *rubyText) UnmarshalYAML(node *yaml.Node) error {
	if node.Tag == "!binary" {
		node.Tag = "!!binary"
	}
	return node.Decode((*string)(t))
}

// fromGradescope gives each member of a group a row.
func fromGradescope(entries []entry) (g gathering, err error) {
	i := slices.IndexFunc(entries, func(e entry) bool { return e.name == metadataFile })
	if i < 0 {
		return g, nil
	}
	data, err := os.ReadFile(entries[i].path)
	if err != nil {
		return g, err
	}
	var folders map[string]exported
	if err := yaml.Unmarshal(data, &folders); err != nil {
		line, problem := messages.SyntaxProblem(data, err)
		return g, fmt.Errorf("%s:%d: %s", metadataFile, line, problem)
	}
	for _, e := range entries {
		about := folders[e.name]
		if len(about.Submitters) == 0 {
			g.rest = append(g.rest, e)
		}
		for _, who := range about.Submitters {
			g.students = append(g.students, &Student{
				Label: cmp.Or(string(who.Name), who.Email, e.name), Name: string(who.Name), ID: cmp.Or(who.SID, who.Email), Email: who.Email,
				Platform: Gradescope, HandedInAt: rubyTime(about.CreatedAt), Source: submission.Source{Path: e.path},
			})
		}
	}
	return g, nil
}

// rubyTime returns the zero time for text that is none.
func rubyTime(text string) (at time.Time) {
	for _, layout := range []string{"2006-01-02 15:04:05 Z07:00", time.RFC3339} {
		if at.IsZero() {
			at, _ = time.Parse(layout, text)
		}
	}
	return at
}
