package record

import (
	"fmt"
	"path"
	"strings"

	"gopkg.in/yaml.v3"

	"gosh/specs/internal/read/spec"
)

// Export returns a suite as the files of one folder that needs no other.
func Export(suite *spec.Suite) (map[string][]byte, error) {
	files := map[string][]byte{}
	if suite.Cases[0].Judge != nil {
		root := commonFolder(suite.Sources)
		for _, source := range suite.Sources {
			files[strings.TrimPrefix(source.Path, root+"/")] = source.Data
		}
		return files, nil
	}
	for _, source := range suite.Sources {
		name := path.Base(source.Path)
		data, _, err := reword(source, suite)
		if err != nil {
			return nil, err
		}
		if files[name] != nil {
			return nil, fmt.Errorf("the suite has two files called %s; rename one", name)
		}
		if name == spec.SuiteFile {
			if data, err = edit(data, func(root *yaml.Node) { remove(root, "include") }); err != nil {
				return nil, err
			}
		}
		files[name] = data
	}
	return files, nil
}

func commonFolder(sources []spec.Source) string {
	folder := path.Dir(sources[0].Path)
	for _, source := range sources {
		for folder != "." && (!strings.HasPrefix(source.Path, folder+"/") || path.Base(folder) == "inputs") {
			folder = path.Dir(folder)
		}
	}
	return folder
}
