package report

import (
	"crypto/sha256"
	_ "embed"
	"encoding/base64"
	"html/template"
	"io"
	"slices"
	"strings"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/extension"
	tableast "github.com/yuin/goldmark/extension/ast"
	"github.com/yuin/goldmark/renderer/html"
	"github.com/yuin/goldmark/text"

	"harqlab/internal/study/plan"
	"harqlab/pipeline/internal/claims"
)

var (
	//go:embed page.html
	pageSource string
	//go:embed page.css
	pageStyle string
	//go:embed page.js
	pageScript string
)

// IsHTML reports whether the start of a file is that of index.html.
func IsHTML(start string) bool {
	return strings.Contains(start, `<meta name="generator" content="harqlab">`)
}

// pageData is what page.html shows.
type pageData struct {
	Title string
	Style template.CSS
	// Script is the only one that the page's security policy lets run, by its hash.
	Script     template.JS
	ScriptHash string
	// Overview, About and Notes are markdown.
	Overview, About, Notes string
	Topics                 []topic
	Origins                []origin
	Claims, Failing        int
	Sections               []*Section
}

// WriteHTML writes index.html: the report as one page, with its figures inside it.
func (r Report) WriteHTML(w io.Writer) error {
	sources := map[*Section]template.HTMLAttr{} // each serves a thumbnail and a figure
	for _, s := range r.Sections() {
		sources[s] = template.HTMLAttr(`src="data:image/svg+xml;base64,` + base64.StdEncoding.EncodeToString(s.SVG) + `"`)
	}
	page, err := template.New("page").Funcs(template.FuncMap{
		"markdown": toHTML, "anchor": anchor, "source": source, "fails": fails, "width": displayWidth,
		"src": func(s *Section) template.HTMLAttr { return sources[s] },
	}).Parse(pageSource)
	if err != nil {
		return err
	}
	script := strings.ReplaceAll(pageScript, "\r\n", "\n") // a browser hashes it so, whatever the checkout did
	scriptHash := sha256.Sum256([]byte(script))
	data := pageData{
		Title: r.title(), Style: template.CSS(pageStyle),
		Script: template.JS(script), ScriptHash: base64.StdEncoding.EncodeToString(scriptHash[:]),
		Overview: r.overview(), About: r.about(), Notes: r.notes(),
		Topics: r.topics(), Origins: byOrigin(r.Verdicts()), Sections: r.Sections(),
	}
	for _, verdicts := range byClaim(r.Verdicts()) {
		if data.Claims++; fails(verdicts) {
			data.Failing++
		}
	}
	return writeSealed(w, func(w io.Writer) error { return page.Execute(w, data) })
}

func fails(verdicts []claims.Decision) bool {
	return slices.ContainsFunc(verdicts, func(v claims.Decision) bool { return v.Verdict == plan.Fails })
}

// The only raw HTML in the markdown is this package's: users' text is escaped.
var converter = goldmark.New(goldmark.WithExtensions(extension.Table), goldmark.WithRendererOptions(html.WithUnsafe()))

func toHTML(markdown string) (template.HTML, error) {
	source := []byte(markdown)
	document := converter.Parser().Parse(text.NewReader(source))
	for block := document.FirstChild(); block != nil; block = block.NextSibling() {
		if block.Kind() == tableast.KindTable {
			labelCells(block, source)
		}
	}
	var page strings.Builder
	err := converter.Renderer().Render(&page, source, document)
	return template.HTML(page.String()), err
}

// labelCells gives each cell of a table the heading of its column, which a
// narrow screen shows beside the cell once it has folded the rows.
func labelCells(table ast.Node, source []byte) {
	head := table.FirstChild()
	for row := head.NextSibling(); row != nil; row = row.NextSibling() {
		for cell, heading := row.FirstChild(), head.FirstChild(); cell != nil; cell, heading = cell.NextSibling(), heading.NextSibling() {
			cell.SetAttributeString("data-label", unescape(string(heading.Lines().Value(source))))
		}
	}
}
