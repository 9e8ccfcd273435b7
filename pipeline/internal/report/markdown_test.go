package report

import (
	"bytes"
	"html"
	"slices"
	"strings"
	"testing"
	"unicode"
	"unicode/utf8"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/extension"
	renderer "github.com/yuin/goldmark/renderer/html"
)

// Escaped text must come out of GitHub's markdown as itself, in a paragraph of its own.
func FuzzEscape(f *testing.F) {
	for _, text := range []string{
		"<script>alert(1)</script>", "[a](javascript:b) ![c](d)", "*a* _b_ `c` ~~d~~ $e$", "# a #", "a | b", "- a", "+ a", "1. a", "2) a",
		"---", "===", "> a", "&amp; &#35;", `a\`, "https://a.example www.a.example a@b.example", "<!-- end of section -->", "```",
	} {
		f.Add(text)
	}
	converter := goldmark.New(goldmark.WithExtensions(extension.GFM), goldmark.WithRendererOptions(renderer.WithUnsafe()))
	f.Fuzz(func(t *testing.T, text string) {
		if text == "" || text != strings.TrimSpace(text) || !utf8.ValidString(text) || strings.ContainsFunc(text, unicode.IsControl) {
			t.Skip("a spec cannot hold this text")
		}
		var page bytes.Buffer
		if err := converter.Convert([]byte(escape(text)), &page); err != nil {
			t.Fatal(err)
		}
		inner := strings.TrimSuffix(strings.TrimPrefix(page.String(), "<p>"), "</p>\n")
		if strings.Contains(inner, "<") || html.UnescapeString(inner) != text {
			t.Errorf("%q, escaped as %q, becomes %q", text, escape(text), page.String())
		}
	})
}

func TestSpread(t *testing.T) {
	for n, want := range map[int][]int{1: {0}, 3: {0, 1, 2}, 7: {0, 2, 4, 6}, 17: {0, 4, 8, 12, 16}, 20: {0, 3, 7, 11, 15, 19}} {
		if got := spread(n, 6); !slices.Equal(got, want) {
			t.Errorf("spread(%d, 6) = %v, want %v", n, got, want)
		}
	}
}
