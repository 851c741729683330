package course

// A course's points travel in a bundle or a kit as a file beside the suite, which
// serves every format of suite alike.

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"path"
	"slices"
	"strings"

	"gosh/specs/internal/read/spec"
	"gosh/specs/internal/tell/result"
)

// ScoringFile lists the cases that count. Any other is left out.
const ScoringFile = "gosh-scoring.json"

const scoringVersion = 1

type scoring struct {
	Version int          `json:"version"`
	Cases   []scoredCase `json:"cases"`
}

type scoredCase struct {
	ID         string            `json:"id"`
	File       string            `json:"file,omitempty"` // in a course's format, whose ids depend on the folder
	Points     float64           `json:"points"`
	Bonus      bool              `json:"bonus,omitempty"`
	Visibility result.Visibility `json:"visibility"`
}

// Scoring returns that file for some cases, whose own files are to lie below root.
func Scoring(cases []*spec.Case, root string) []byte {
	s := scoring{Version: scoringVersion}
	for _, c := range cases {
		scored := scoredCase{ID: c.ID, Points: c.Points, Bonus: c.Bonus, Visibility: c.Visibility}
		if c.Judge != nil {
			scored.File = strings.TrimPrefix(c.Source, root+"/")
		}
		s.Cases = append(s.Cases, scored)
	}
	data, _ := json.MarshalIndent(s, "", "  ")
	return append(data, '\n')
}

// ReadScoring applies that file, if the suite's folder has one.
func ReadScoring(place spec.Place, suite *spec.Suite) error {
	name := path.Join(place.Path, ScoringFile)
	if _, err := fs.Stat(place.FS, name); err != nil {
		return nil
	}
	var s scoring
	data, err := place.ReadText(name)
	if err == nil {
		err = json.Unmarshal(data, &s)
	}
	if err == nil && s.Version != scoringVersion {
		err = errors.New("it is not of version 1, which this gosh reads")
	}
	var cases []*spec.Case
	for _, scored := range s.Cases {
		i := slices.IndexFunc(suite.Cases, func(c *spec.Case) bool {
			return scored.File == "" && c.ID == scored.ID || scored.File != "" && c.Source == path.Join(place.Path, scored.File)
		})
		if i < 0 {
			err = fmt.Errorf("the suite has no case %q", scored.ID)
			break
		}
		c := suite.Cases[i]
		c.ID, c.Points, c.Bonus, c.Visibility, cases = scored.ID, scored.Points, scored.Bonus, scored.Visibility, append(cases, c)
	}
	if err == nil && len(cases) == 0 {
		err = errors.New("it lists no case")
	}
	if err != nil {
		return fmt.Errorf("%s: %w", place.Show(name), err)
	}
	suite.Cases, suite.Rescored = cases, true
	return nil
}
