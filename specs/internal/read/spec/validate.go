package spec

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/sys/unix"
	"gopkg.in/yaml.v3"

	"gosh/messages"
	"gosh/specs/helpers"
	"gosh/specs/internal/read/pattern"
)

// modifiers returns the keys that may stand beside an action, or false if the
// key is no action. "within" and "hint" may stand beside any.
func modifiers(action string) ([]string, bool) {
	switch action {
	case "type":
		return []string{"race", "ahead", "times"}, true
	case "send":
		return []string{"times"}, true
	case "signal":
		return []string{"to"}, true
	case "expect":
		return []string{"on", "order", "or", "skip", "not_before", "words", "earlier"}, true
	case "prompt":
		return []string{"on", "words"}, true
	case "absent":
		return []string{"on", "earlier"}, true
	case "silent":
		return []string{"earlier"}, true
	case "await":
		return []string{"command"}, true
	case "release":
		return []string{"status", "say"}, true
	case "tell":
		return []string{"say", "do"}, true
	case "press", "close", "exit", "file", "assert", "learn", "sleep":
		return nil, true
	}
	return nil, false
}

// jobNames are the names that a case has introduced so far.
type jobNames struct {
	helpers, watched, learned []string
}

// WholeLine anchors a regular expression of "noise".
func WholeLine(noise string) string { return "^(?:" + noise + ")$" }

func validate(c *Case, node *yaml.Node) error {
	if slug(c.Name) == "" {
		return mistakeAt(node.Line, "a case needs a \"name\"")
	}
	for name := range c.Files {
		if !filepath.IsLocal(name) {
			return mistakeAt(node.Line, "the file %q is outside the case's folder", name)
		}
		for parent := filepath.Dir(name); parent != "."; parent = filepath.Dir(parent) {
			if _, isFile := c.Files[parent]; isFile {
				return mistakeAt(node.Line, "%q is a file, so it cannot hold %q", parent, name)
			}
		}
	}
	for name := range c.Buses {
		if !filepath.IsLocal(name) {
			return mistakeAt(node.Line, "%q is outside /sys/bus", name)
		}
	}
	for _, noise := range c.Noise {
		if _, err := regexp.Compile(WholeLine(noise)); err != nil {
			return mistakeAt(node.Line, "noise: %v", err)
		}
	}
	var names jobNames
	if c.Script != nil {
		names.noteHelpers(*c.Script)
	}
	for _, content := range c.Files {
		names.noteHelpers(content)
	}
	names.noteHelpers(Text(strings.Join(c.Args, " ")))
	checks := false
	c.Steps = slices.Concat(c.Given, c.Steps)
	for i, stepNode := range StepNodes(node) {
		step := &c.Steps[i]
		step.Line, step.Given = stepNode.Line, i < len(c.Given)
		action, err := actionOf(stepNode)
		if err == nil {
			err = validateStep(step, action, &names)
		}
		if err != nil {
			return mistakeAt(step.Line, "%v", err)
		}
		checks = checks || step.Checks() && !step.Given
		if next := c.Steps[min(i+1, len(c.Steps)-1)]; step.Race == SignalFirst && next.Release == "" && next.Signal == 0 {
			return mistakeAt(step.Line, `after "race: signal-first" the next step must be a "release" or a "signal"`)
		}
	}
	c.Holds, c.Helpers = names.helpers, helpers.Names()
	if !checks {
		return mistakeAt(node.Line, "the case checks nothing; it needs \"steps\" with an expect, an assert or the like")
	}
	return nil
}

// StepNodes returns the YAML of each of a case's steps, the given ones first.
func StepNodes(c *yaml.Node) (nodes []*yaml.Node) {
	for _, key := range []string{"given", "steps"} {
		for _, node := range cmp.Or(Child(c, key), new(yaml.Node)).Content {
			nodes = append(nodes, resolve(node))
		}
	}
	return nodes
}

func actionOf(step *yaml.Node) (string, error) {
	var action string
	var others []string
	for i := 0; i < len(step.Content); i += 2 {
		key := step.Content[i].Value
		if _, isAction := modifiers(key); !isAction {
			others = append(others, key)
		} else if action != "" {
			return "", fmt.Errorf("%q and %q are two steps; start each with \"- \"", action, key)
		} else {
			action = key
		}
	}
	allowed, isAction := modifiers(action)
	if !isAction {
		return "", errors.New("the step has no action, such as type, press, expect or assert")
	}
	for _, key := range others {
		if key != "within" && key != "hint" && !slices.Contains(allowed, key) {
			return "", fmt.Errorf("%q does not go with %q", key, action)
		}
	}
	return action, nil
}

func validateStep(s *Step, action string, names *jobNames) error {
	var texts []Text
	for _, line := range s.Lines() {
		texts = append(append(texts, line.Text), slices.Sorted(maps.Values(line.Fields))...)
	}
	for _, text := range []*Text{s.Type, s.Send} {
		if text != nil {
			texts = append(texts, *text)
		}
	}
	switch action {
	case "type", "send":
		before := len(names.helpers)
		names.noteHelpers(texts[0])
		s.StartsHelper = len(names.helpers) > before
		if s.Times*(len(texts[0])+1) > MaxFileSize {
			return errors.New(`"times" makes more than 4 MiB of input`)
		}
		if err := pattern.CheckInput(string(texts[0])); err != nil {
			return err
		}
	case "expect":
		if len(s.Expect) == 0 {
			return errors.New(`"expect" has no lines; "silent" expects nothing`)
		}
		if len(s.Or) > 0 && len(s.Expect) > 1 {
			return errors.New(`"or" gives other wordings of a single expected line`)
		}
	case "prompt":
		if s.On == Either {
			return errors.New(`a "prompt" is on stdout or on stderr; set "merged" to accept either`)
		}
	case "exit":
		_, err := strconv.ParseUint(string(s.Exit), 10, 8)
		if err != nil && unix.SignalNum(string(s.Exit)) == 0 && !slices.Contains([]Exit{ExitNonzero, ExitNormal, ExitAny, ExitStopped}, s.Exit) {
			return fmt.Errorf(`"exit" is a status, nonzero, normal, any, stopped or a name like SIGINT, not %q`, s.Exit)
		}
	case "file":
		if _, err := strconv.ParseUint(s.File.Mode, 8, 12); s.File.Mode != "" && err != nil {
			return fmt.Errorf("the mode %q is not octal", s.File.Mode)
		}
		if !filepath.IsLocal(s.File.Name) {
			return errors.New(`"file" needs the "name" of a file in the case's folder`)
		}
		if s.File.Content != nil {
			texts = append(texts, *s.File.Content)
		}
	case "learn":
		names.learned = slices.AppendSeq(names.learned, maps.Keys(s.Learn))
	case "await":
		if s.Command != "" {
			names.watched = append(names.watched, s.Await)
		}
		return names.require(s.Await, names.all())
	case "release", "tell":
		return names.require(s.Release+s.Tell, names.helpers)
	case "signal":
		if s.To != "" {
			return names.require(s.To, names.all())
		}
	case "assert":
		return validateAssertion(s.Assert, names)
	}
	for _, text := range texts {
		parsed, err := pattern.Parse(string(text))
		if err != nil {
			return err
		}
		for _, name := range parsed.Learned() {
			if !slices.Contains(names.learned, name) {
				return fmt.Errorf(`{%s.value} needs an earlier step "learn: {%[1]s: COMMAND}"`, name)
			}
		}
		s.PIDs = append(s.PIDs, parsed.Jobs()...)
	}
	return nil
}

func validateAssertion(a *Assertion, names *jobNames) error {
	ofHelper := a.Args != nil || a.Descriptors != nil
	ofSignals := a.OfSignals()
	switch {
	case !ofHelper && !ofSignals && !a.Idle && !a.Tidy && a.State == "" && a.GroupOf == "" && a.Modes == "" &&
		a.OwnGroup == nil && a.Terminal == nil && a.Children == nil && a.Zombies == nil:
		return errors.New(`"assert" asserts nothing`)
	case ofHelper && !slices.Contains(names.helpers, a.Job):
		return errors.New(`"args" and "descriptors" need a "job" that was started as ./hold`)
	}
	for _, name := range []string{a.Job, a.GroupOf} {
		if err := names.require(name, names.all()); name != "" && err != nil {
			return err
		}
	}
	return nil
}

func (n *jobNames) all() []string { return slices.Concat(n.helpers, n.watched, []string{"shell"}) }

func (n *jobNames) require(name string, among []string) error {
	if slices.Contains(among, name) {
		return nil
	}
	if len(among) == 0 {
		return fmt.Errorf("no job is called %q; start it as \"./hold %[1]s\"", name)
	}
	return fmt.Errorf("no job is called %q; did you mean %q?", name, messages.Nearest(name, among))
}

// noteHelpers finds each "hold NAME [--children N]" in what the shell is given.
func (n *jobNames) noteHelpers(text Text) {
	words := strings.FieldsFunc(string(text), func(r rune) bool { return r <= ' ' || strings.ContainsRune("|&<>;'\"", r) })
	for i := 0; i+1 < len(words); i++ {
		if words[i] != "hold" && !strings.HasSuffix(words[i], "/hold") {
			continue
		}
		n.helpers = append(n.helpers, words[i+1])
		if i+3 < len(words) && words[i+2] == "--children" {
			children, _ := strconv.Atoi(words[i+3])
			for child := range min(children, 100) {
				n.helpers = append(n.helpers, fmt.Sprint(words[i+1], "_", child+1))
			}
		}
	}
}
