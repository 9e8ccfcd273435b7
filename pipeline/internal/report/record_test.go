package report

import (
	"bytes"
	"reflect"
	"strings"
	"testing"
	"unicode/utf8"

	"harqlab/pipeline/internal/claims"
	"harqlab/pipeline/internal/outdir"
)

var someHash = strings.Repeat("ab", HashLength/2)

func reportOf(text string) Report {
	var body page
	body.block(escape(text))
	section := func(id string) []*Section {
		return []*Section{{
			ID: id, Title: text, Topic: text, Body: body.String(), Files: []outdir.File{{Name: id + ".csv", SHA256: someHash}},
			Verdicts: []claims.Decision{{ID: "c", Experiment: id, Statement: text, Measured: 0.1}},
		}}
	}
	return Report{
		{Name: text, Title: text, About: text, Notes: []string{text}, Findings: []string{text}, Sections: section("a")},
		{Name: "other.yaml", Sections: section("b")},
	}
}

func summaryOf(t *testing.T, r Report) []byte {
	var summary bytes.Buffer
	if err := r.WriteMarkdown(&summary, someHash); err != nil {
		t.Fatal(err)
	}
	return summary.Bytes()
}

// No text of a user may forge, end or spoil a record.
func FuzzRecord(f *testing.F) {
	for _, text := range []string{"", "η <b>", "-->", bodyEnd, "\n<!-- spec 0 {} -->\n", "a\r\nb", "<!-- checksum 0 -->"} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if !utf8.ValidString(text) {
			t.Skip("a spec cannot hold this text")
		}
		want := reportOf(text)
		summary := summaryOf(t, want)
		if got, hash := Parse(summary, nil); !reflect.DeepEqual(got, want) || hash != someHash || !Sealed(summary) {
			t.Errorf("read back %s from\n%s", toJSON(got), summary)
		}
	})
}

func TestAnEditCostsOnlyItsOwnSection(t *testing.T) {
	summary := summaryOf(t, reportOf("text"))
	edited := bytes.Replace(summary, []byte("text\n\n"+bodyEnd), []byte("mine\n\n"+bodyEnd), 1)
	got, _ := Parse(bytes.ReplaceAll(edited, []byte("\n"), []byte("\r\n")), nil)
	a, b := got[0].Sections[0], got[1].Sections[0]
	if Sealed(edited) || a.Body != "" || a.Verdicts != nil || a.Files == nil || b.Body == "" || b.Verdicts == nil {
		t.Errorf("read back %s", toJSON(got))
	}
	if Sealed(append(summary, "more\n"...)) || Sealed(nil) {
		t.Error("a text that does not end in its checksum counts as sealed")
	}
}

func TestARecordCannotNameAnotherFile(t *testing.T) {
	for _, file := range []outdir.File{{Name: "a.x/../../b", SHA256: someHash}, {Name: "b.csv", SHA256: someHash}, {Name: "a.csv"}} {
		if s := (&Section{ID: "a", Files: []outdir.File{file}}); s.Sound() {
			t.Errorf("%v counts as a's", file)
		}
	}
}
