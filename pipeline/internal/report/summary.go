package report

import (
	"cmp"
	"fmt"
	"html"
	"io"
	"slices"
	"strings"

	"harqlab/internal/study/plan"
	"harqlab/pipeline/internal/claims"
)

const summarySignature = "<!-- Written by harqlab. Edit the spec, not this file. -->"

// IsSummary reports whether the start of a file is that of summary.md.
func IsSummary(start string) bool { return strings.HasPrefix(start, summarySignature) }

// WriteMarkdown writes summary.md, given the hash of claims.csv. It links only to
// tables and SVG files, which are what a repository tracks.
func (r Report) WriteMarkdown(w io.Writer, claimsHash string) error {
	var p page
	p.block(summarySignature)
	p.block("# " + escape(r.title()))
	p.block("## Findings")
	p.WriteString(r.overview())
	p.WriteString(r.about())
	r.gallery(&p)
	r.claimTables(&p)
	p.block("## Figures")
	for _, spec := range r {
		p.recordSpec(*spec)
		for _, s := range spec.Sections {
			s.write(&p)
		}
	}
	if notes := r.notes(); notes != "" {
		p.block("## Assumptions and departures")
		p.WriteString(notes)
	}
	p.block("<!-- claims.csv " + claimsHash[:HashLength] + " -->")
	return writeSealed(w, func(w io.Writer) error {
		_, err := io.WriteString(w, p.String())
		return err
	})
}

// about returns the markdown of the specs' introductions.
func (r Report) about() string {
	var p page
	for i, spec := range r {
		if spec.About != "" && i > 0 {
			p.block("**" + escape(spec.heading()) + ":** " + escape(spec.About))
		} else if spec.About != "" {
			p.block(escape(spec.About))
		}
	}
	return p.String()
}

// notes returns the markdown of the specs' closing notes.
func (r Report) notes() string {
	var p page
	for i, spec := range r {
		if spec.Notes != nil && i > 0 {
			p.block("### " + escape(spec.heading()))
		}
		p.list(each(spec.Notes, escape))
	}
	return p.String()
}

// gallery adds thumbnails with their titles, as a plain HTML table, which is
// the only layout in columns that GitHub shows.
func (r Report) gallery(p *page) {
	const across, thumbnailWidth = 4, 170
	p.block("## Gallery")
	for _, t := range r.topics() {
		if t.Heading != "" {
			p.block("### " + escape(t.Heading))
		}
		p.WriteString("<table>\n")
		for row := range slices.Chunk(t.Sections, across) {
			p.WriteString("<tr>\n")
			for _, s := range row {
				fmt.Fprintf(p, `<td valign="top" width="%d%%"><a href="#%s">`, 100/across, anchor(s.ID))
				if s.SVG != nil {
					fmt.Fprintf(p, `<img src="%s" width="%d" alt=""><br>`, FigureFile(s.ID), thumbnailWidth)
				}
				p.WriteString(html.EscapeString(s.heading()) + "</a></td>\n")
			}
			p.WriteString("</tr>\n")
		}
		p.block("</table>")
	}
}

func (r Report) claimTables(p *page) {
	p.block("## Claims")
	origins := byOrigin(r.Verdicts())
	if origins == nil {
		p.block("None.")
	}
	for _, o := range origins {
		if len(origins) > 1 {
			p.block("### " + o.Heading)
		}
		rows := [][]string{{"Claim", "Model", "Verdict", "Evidence"}}
		for _, group := range o.Claims {
			first := group[0]
			claim := fmt.Sprintf("%s (%s)", escape(first.Statement), strings.TrimPrefix(escape(source(first))+"; "+link(first.Experiment), "; "))
			for _, f := range group {
				rows = append(rows, []string{claim, f.Under(), verdict(f), escape(f.Evidence)})
				claim = ""
			}
		}
		p.table(rows, len(rows[0]))
	}
}

func (s *Section) write(p *page) {
	p.block(`<a id="` + anchor(s.ID) + `"></a>`)
	p.block("### " + escape(s.heading()))
	if s.Notice != "" {
		p.block(fmt.Sprintf("> **%s %s.** A run that includes it brings it up to date.", escape(s.ID), s.Notice))
	}
	if s.SVG != nil {
		p.block(fmt.Sprintf(`<img src="%s" width="%d" alt="%s">`, FigureFile(s.ID), displayWidth(s.SVG), html.EscapeString(cmp.Or(s.Title, s.ID))))
	}
	var links []string
	for _, name := range []string{TableFile(s.ID), FigureFile(s.ID)} {
		if slices.Contains(s.Present, name) {
			links = append(links, "["+escape(name)+"]("+name+")")
		}
	}
	if links != nil {
		p.block("**Files:** " + strings.Join(links, ", ") + ".")
	}
	p.recordSection(*s)
}

// anchor is in lower case, as GitHub makes every anchor.
func anchor(id string) string { return strings.ToLower(id) }

func link(id string) string { return "[" + escape(id) + "](#" + anchor(id) + ")" }

// source returns where a claim is made, without the word that its heading already says.
func source(f claims.Decision) string {
	if f.Origin == "" || len(f.Source) < len(f.Origin) {
		return f.Source
	}
	return strings.TrimLeft(f.Source[len(f.Origin):], " ,;:.")
}

func verdict(f claims.Decision) string {
	text := "Holds"
	if f.Verdict == plan.Fails {
		text = "**Fails**"
	}
	if f.Verdict != f.Expected {
		text += " (unexpected)"
	}
	return text
}
