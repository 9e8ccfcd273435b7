package spec

import (
	"bytes"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"sync"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v6"
	"go.yaml.in/yaml/v3"
)

// shippedSpecs leaves out any that a user has added beside the numbered studies.
func shippedSpecs(t testing.TB) []string {
	studies, err := filepath.Glob("../../[0-9]*-*.yaml")
	if err != nil || len(studies) == 0 {
		t.Fatalf("no studies: %v", err)
	}
	return append(studies, "../../../experiments.yaml", "../../../internal/cli/starter.yaml")
}

var compiledSchema = sync.OnceValues(func() (*jsonschema.Schema, error) {
	document, err := jsonschema.UnmarshalJSON(bytes.NewReader(Schema()))
	if err != nil {
		return nil, err
	}
	compiler := jsonschema.NewCompiler()
	if err := compiler.AddResource("urn:harqlab:schema", document); err != nil {
		return nil, err
	}
	return compiler.Compile("urn:harqlab:schema")
})

func validate(t *testing.T, spec []byte) error {
	compiled, err := compiledSchema()
	if err != nil {
		t.Fatal(err)
	}
	var value any
	if err := yaml.Unmarshal(spec, &value); err != nil {
		t.Fatal(err)
	}
	return compiled.Validate(value)
}

func TestShippedSpecsFollowTheSchema(t *testing.T) {
	pointer := regexp.MustCompile(`^# yaml-language-server: \$schema=(\S+)`)
	for _, path := range shippedSpecs(t) {
		spec, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		if err := validate(t, spec); err != nil {
			t.Errorf("%s: %v", path, err)
		}
		m := pointer.FindSubmatch(spec)
		if m == nil {
			t.Fatalf("%s does not point to the schema", path)
		}
		// The starter's schema is written beside it, by init.
		if _, err := os.Stat(beside(path, string(m[1]))); err != nil && !strings.HasSuffix(path, "starter.yaml") {
			t.Errorf("%s: %v", path, err)
		}
	}
}

func TestSchemaRefusesMistakes(t *testing.T) {
	if err := validate(t, []byte(tidySpec)); err != nil {
		t.Fatal(err)
	}
	for right, wrong := range map[string]string{
		"version: 1": "version: 2", "rounds: 2": "rounds: 2.7", "rate: 2": "rate: 0", "title": "titel",
		"type1": "type3", "y: outage": "y: outrage", "from: -3, ": "", "id: a": "id: ../a",
	} {
		if validate(t, []byte(strings.Replace(tidySpec, right, wrong, 1))) == nil {
			t.Errorf("the schema accepts %q for %q", wrong, right)
		}
	}
}
