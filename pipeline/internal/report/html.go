package report

import (
	"bytes"
	_ "embed"
	"encoding/base64"
	"html/template"
	"strings"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/extension"
	"github.com/yuin/goldmark/renderer/html"
)

//go:embed page.html
var pageSource string

var pageTemplate = template.Must(template.New("page").Parse(pageSource))

// IsHTML reports whether the start of a file is that of index.html.
func IsHTML(start string) bool {
	return strings.Contains(start, `<meta name="generator" content="harqlab">`)
}

// HTML returns the report as one page with its figures inside it.
func (r *Report) HTML() ([]byte, error) {
	// The only raw HTML in the markdown is this package's: users' text is escaped.
	converter := goldmark.New(goldmark.WithExtensions(extension.Table), goldmark.WithRendererOptions(html.WithUnsafe()))
	var body bytes.Buffer
	if err := converter.Convert(r.Markdown(), &body); err != nil {
		return nil, err
	}
	replacements := []string{
		"<h2>Claims</h2>\n<table>", "<h2>Claims</h2>\n<div class=\"claims\"><table>",
		"<table>", `<div class="scroll"><table>`, "</table>", "</table></div>",
	}
	for _, s := range r.Sections {
		replacements = append(replacements, imageSource(s.ID), `src="data:image/svg+xml;base64,`+base64.StdEncoding.EncodeToString(s.SVG)+`"`)
	}
	var page bytes.Buffer
	err := pageTemplate.Execute(&page, struct {
		Title string
		Body  template.HTML
	}{r.title(), template.HTML(strings.NewReplacer(replacements...).Replace(body.String()))})
	return page.Bytes(), err
}
