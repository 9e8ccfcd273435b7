package spec

import (
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"go.yaml.in/yaml/v3"
)

// parseYAML returns the only document of a file, or nil after reporting why not.
func parseYAML(file, text string, p *problems) *node {
	documents, err := decodeDocuments(text)
	switch {
	case err != nil:
		p.add(syntaxError(file, text))
		return nil
	case len(documents) == 0:
		p.add(position{file, 1, 1}, "the spec is empty; 'harqlab init' writes one to start from")
		return nil
	case len(documents) > 1:
		p.add(position{file, documents[1].Line, documents[1].Column}, "a second YAML document starts here; keep one in a file, and use include for more")
	}
	x := expander{problems: p, file: file, budget: maxNodes}
	root := x.expand(documents[0].Content[0], nil)
	if x.stopped {
		return nil
	}
	return root
}

// decodeDocuments reads up to two documents that are not blank.
func decodeDocuments(text string) (documents []*yaml.Node, err error) {
	defer func() {
		if r := recover(); r != nil {
			err = fmt.Errorf("%v", r)
		}
	}()
	decoder := yaml.NewDecoder(strings.NewReader(text))
	for len(documents) < 2 {
		var document yaml.Node
		if err := decoder.Decode(&document); errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return nil, err
		}
		if len(document.Content) == 1 && document.Content[0].ShortTag() != "!!null" {
			documents = append(documents, &document)
		}
	}
	return documents, nil
}

func isControl(r rune) bool { return unicode.IsControl(r) && r != '\t' && r != '\n' }

// pasteMarks finds what copying from a web page or a chat leaves in a spec. The
// first group is the place.
var pasteMarks = []struct {
	pattern *regexp.Regexp
	cause   string
}{
	{regexp.MustCompile(`(?m)(?:^[ -]*|(?:^[ -]*|[{,] *)\w+:)(\x{a0})`), "a no-break space stands where YAML needs a plain space; replace them all"},
	{regexp.MustCompile("(?m)^(```)"), "a markdown code fence is not YAML; delete the lines with ```"},
}

// reportPasting names the first mark of each kind. They are hard to see, and
// cause errors that point elsewhere; but they may also be part of a valid text,
// so only a file with errors is searched.
func reportPasting(file, text string, p *problems) {
	for _, mark := range pasteMarks {
		if m := mark.pattern.FindStringSubmatchIndex(text); m != nil {
			head := text[:m[2]]
			column := 1 + utf8.RuneCountInString(head[strings.LastIndexByte(head, '\n')+1:])
			p.add(position{file, 1 + strings.Count(head, "\n"), column}, mark.cause)
		}
	}
}
