package spec

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"path"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"gopkg.in/yaml.v3"

	"gosh/specs/internal/tell/result"
)

// SuiteFile holds the settings of the folder that it is in.
const SuiteFile = "suite.yaml"

// file is the shape of every YAML file of a suite.
type file struct {
	Version  int      `yaml:"version"`
	Dialect  string   `yaml:"dialect"`
	Build    string   `yaml:"build"`
	Include  []string `yaml:"include"`
	Defaults Case     `yaml:"defaults"`
	Cases    []Case   `yaml:"cases"`
}

type loader struct {
	Place
	suite    Suite
	defaults []*yaml.Node // the suite's
	ids      map[string]string
}

// Load reads a suite from a folder, or from one file with the settings of the
// folder that it is in. An error starts with the file and the line.
func Load(place Place) (*Suite, error) {
	l := &loader{Place: place, ids: map[string]string{}}
	names := Files(place.FS, place.Path)
	if len(names) == 0 {
		return nil, fmt.Errorf("%s: no .yaml file there", place.Shown)
	}
	settings := path.Join(path.Dir(names[0]), SuiteFile)
	if _, err := fs.Stat(place.FS, settings); err == nil {
		names = append([]string{settings}, slices.DeleteFunc(names, func(name string) bool { return name == settings })...)
	}
	wholeFolder := path.Dir(names[0]) == place.Path
	for i := 0; i < len(names); i++ {
		included, err := l.loadFile(names[i], names[i] == settings)
		if m, ok := errors.AsType[*mistake](err); ok {
			return nil, fmt.Errorf("%s:%d: %s", l.Show(names[i]), m.line, m.problem)
		} else if err != nil {
			return nil, err
		}
		if wholeFolder {
			names = slices.Insert(names, i+1, included...)
		}
	}
	if len(l.suite.Cases) == 0 {
		return nil, fmt.Errorf("%s: the suite has no cases", place.Shown)
	}
	return &l.suite, nil
}

func (l *loader) loadFile(name string, isSettings bool) (included []string, err error) {
	data, err := l.ReadText(name)
	if err != nil {
		return nil, err
	}
	root, err := parseYAML(data)
	if err != nil {
		return nil, err
	}
	// First, since a later version's keys would otherwise be called mistakes.
	if version := Child(root, "version"); version == nil {
		return nil, mistakeAt(root.Line, "the file must start with \"version: %d\"", Version)
	} else if version.Value != strconv.Itoa(Version) {
		return nil, mistakeAt(version.Line, "version %q is not known; this gosh reads version %d", version.Value, Version)
	}
	var f file
	if err := new(shapeCheck).check(root, reflect.TypeFor[file](), "the file"); err != nil {
		return nil, err
	}
	if err := root.Decode(&f); err != nil {
		return nil, mistakeAt(root.Line, "%v", err)
	}
	l.suite.Sources = append(l.suite.Sources, Source{name, data})
	if f.Dialect != "" {
		l.setDialect(f.Dialect, name, Child(root, "dialect").Line)
	}
	l.suite.Build = cmp.Or(l.suite.Build, f.Build)
	for _, other := range f.Include {
		found := slices.DeleteFunc(Files(l.FS, path.Join(path.Dir(name), other)), func(name string) bool { return path.Base(name) == SuiteFile })
		if !isSettings {
			return nil, mistakeAt(Child(root, "include").Line, "only %s may include", SuiteFile)
		} else if len(found) == 0 {
			return nil, mistakeAt(Child(root, "include").Line, "no .yaml file at %q", other)
		}
		included = append(included, found...)
	}
	defaults := l.defaults
	if node := Child(root, "defaults"); node != nil {
		if f.Defaults.Name != "" || f.Defaults.Steps != nil {
			return nil, mistakeAt(node.Line, "a name or steps cannot be defaults")
		}
		defaults = append(slices.Clone(defaults), node)
		if isSettings {
			l.defaults = defaults
		}
	}
	for i := range f.Cases {
		if err := l.addCase(name, Child(root, "cases").Content[i], defaults); err != nil {
			return nil, err
		}
	}
	return included, nil
}

func (l *loader) setDialect(dialect, source string, line int) {
	if l.suite.Dialect == "" {
		l.suite.Dialect, l.suite.DialectAt = dialect, fmt.Sprintf("%s:%d", l.Show(source), line)
	} else if dialect != l.suite.Dialect {
		l.doubt(source, line, "the dialect here is %q, but an earlier file's %q holds", dialect, l.suite.Dialect)
	}
}

func (l *loader) addCase(source string, node *yaml.Node, defaults []*yaml.Node) error {
	c := &Case{Points: 1, Basis: Handout, Visibility: result.Visible, Source: source}
	for _, layer := range append(slices.Clone(defaults), node) {
		if err := layer.Decode(c); err != nil {
			return mistakeAt(layer.Line, "%v", err)
		}
	}
	if c.Basis == Gosh {
		c.Points = 0
	}
	if err := validate(c, node); err != nil {
		return err
	}
	l.noteDoubts(c)
	topic := strings.TrimSuffix(path.Base(source), path.Ext(source))
	c.ID = topic + "/" + slug(c.Name)
	if first, repeated := l.ids[c.ID]; repeated {
		return mistakeAt(node.Line, "this name is too like that of the case at %s", first)
	}
	l.ids[c.ID] = fmt.Sprintf("%s:%d", l.Show(source), node.Line)
	l.suite.Cases = append(l.suite.Cases, c)
	return nil
}

func slug(name string) string {
	return strings.Join(strings.FieldsFunc(strings.ToLower(name), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }), "-")
}
