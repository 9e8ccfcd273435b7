package report

import (
	"fmt"
	"regexp"
	"strings"

	"harqlab/internal/text/plain"
)

// page is markdown under construction.
type page struct{ strings.Builder }

// block adds a paragraph or heading of ready markdown.
func (p *page) block(markdown string) { p.WriteString(markdown + "\n\n") }

func (p *page) list(items []string) {
	if len(items) > 0 {
		p.block("- " + strings.Join(items, "\n- "))
	}
}

// table adds a table whose columns from firstNumeric on are aligned right.
func (p *page) table(rows [][]string, firstNumeric int) {
	rule := make([]string, len(rows[0]))
	for i := range rule {
		if rule[i] = "---"; i >= firstNumeric {
			rule[i] = "--:"
		}
	}
	for i, row := range rows {
		fmt.Fprintf(p, "| %s |\n", strings.Join(row, " | "))
		if i == 0 {
			fmt.Fprintf(p, "| %s |\n", strings.Join(rule, " | "))
		}
	}
	p.WriteString("\n")
}

// code adds a fenced block, with a fence longer than any in the text.
func (p *page) code(language, text string) {
	fence := "```"
	for strings.Contains(text, fence) {
		fence += "`"
	}
	p.block(fence + language + "\n" + text + fence)
}

var (
	markdownSigns = strings.NewReplacer(
		"&", "&amp;", "<", "&lt;", ">", "&gt;", `\`, `\\`, "`", "\\`", "*", `\*`, "_", `\_`, "~", `\~`, "$", `\$`,
		"[", `\[`, "]", `\]`, "|", `\|`, "#", `\#`, "://", `\://`, "www.", `www\.`, "@", `\@`, "\n", " ", "\r", " ")
	listMarker = regexp.MustCompile(`^(\d*)([-+=.)])(\s|[-+=]|$)`)
)

// escape makes text stand for itself anywhere in markdown.
func escape(text string) string {
	return listMarker.ReplaceAllString(markdownSigns.Replace(text), `$1\$2$3`)
}

// prose returns the markdown for text that may hold label markup.
func prose(label string) string { return escape(plain.Text(label)) }

func each(texts []string, convert func(string) string) []string {
	converted := make([]string, len(texts))
	for i, text := range texts {
		converted[i] = convert(text)
	}
	return converted
}
