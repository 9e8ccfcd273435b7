package textfile_test

import (
	"errors"
	"strings"
	"testing"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"harqlab/internal/text/textfile"
)

var (
	marked = []encoding.Encoding{
		unicode.UTF8, unicode.UTF8BOM,
		unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
		utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), utf32.UTF32(utf32.BigEndian, utf32.UseBOM),
	}
	unmarked = []encoding.Encoding{
		unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM), utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM),
	}
)

func wantRoundTrip(t *testing.T, text string, encodings ...encoding.Encoding) {
	t.Helper()
	for _, e := range encodings {
		for _, lineEnd := range []string{"\n", "\r\n", "\r"} {
			data, err := e.NewEncoder().Bytes([]byte(strings.ReplaceAll(text, "\n", lineEnd)))
			if err != nil {
				t.Fatal(err)
			}
			if got, err := textfile.Decode(data); got != text || err != nil {
				t.Errorf("%v: got %q, %v; want %q", e, got, err, text)
			}
		}
	}
}

func TestDecodeEncodings(t *testing.T) {
	for _, text := range []string{"", "a", "a\n", "ρ,η\n0.5,−1\n", "title: 一 𝛾 \uFFFD\n\n\trho: 1"} {
		wantRoundTrip(t, text, marked...)
		wantRoundTrip(t, text, unmarked...)
	}
	wantRoundTrip(t, "Größe – 5 µs €\n", charmap.Windows1252)
	if got, err := textfile.Decode([]byte("\uFEFF\uFEFFa\r\n\x1A")); got != "a\n" || err != nil {
		t.Errorf("two marks and a DOS ending: %q, %v", got, err)
	}
}

var undecodable = map[string]string{
	"ρ: 1\r\nµ \xB5":            "2:3: the byte 0xB5 is not UTF-8",
	"\xEF\xBB\xBFa\xE9":         "1:2: the byte 0xE9 is not UTF-8",
	"a\x81":                     "1:2: the byte 0x81 is neither",
	"\xFF\xFEa\x00b":            "1:2: the UTF-16 text is damaged",
	"\xFF\xFE\x00\xD8a\x00":     "1:1: the UTF-16 text is damaged",
	"\xFF\xFE\x00\x00abcd":      "1:1: the UTF-32 text is damaged",
	"x,y\n1,2\n\x00\x00\x00":    "3:1: the control character U+0000",
	"\x89PNG\r\n\x1A\n\x00\x00": "binary data",
	"a: \xCF\xF3\xEB\xE0":       "1:4: this text is not UTF-8, and looks like a Cyrillic",
	"PK\x03\x04":                "workbook",
}

func TestDecodeRefusals(t *testing.T) {
	for data, want := range undecodable {
		_, err := textfile.Decode([]byte(data))
		wantError(t, err, want)
	}
}

func FuzzDecode(f *testing.F) {
	for data := range undecodable {
		f.Add([]byte(data))
	}
	f.Add([]byte("ρ: 1\r\n"))
	f.Add([]byte("a\x00\r\x00\n\x00"))
	f.Fuzz(func(t *testing.T, data []byte) {
		text, err := textfile.Decode(data)
		if err != nil {
			if _, ok := errors.AsType[*textfile.Error](err); !ok || text != "" {
				t.Fatalf("%q with %#v", text, err)
			}
			return
		}
		if !utf8.ValidString(text) || strings.ContainsAny(text, "\r\x00") || strings.HasPrefix(text, "\uFEFF") {
			t.Fatalf("%q is not clean text", text)
		}
		wantRoundTrip(t, text, marked...)
	})
}
