package textfile

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

const (
	byteOrderMark = "\uFEFF"
	dosEndOfFile  = "\x1A"
	saveAsUTF8    = "; save the file as UTF-8 text"
)

var unixLineEnds = strings.NewReplacer("\r\n", "\n", "\r", "\n")

// Decode returns data as UTF-8 with LF line ends and no byte-order mark. It
// reads UTF-8, UTF-16 and UTF-32, with or without a mark, and otherwise
// Windows-1252. It refuses binary data, damaged text, and a mixture of UTF-8
// and other bytes, with an [*Error] whose File is left to the caller.
func Decode(data []byte) (string, error) {
	if bytes.HasPrefix(data, []byte("PK\x03\x04")) || bytes.HasPrefix(data, []byte("\xD0\xCF\x11\xE0")) {
		return "", &Error{Cause: "this is a workbook, document or archive, not text; export it as text, such as CSV"}
	}
	text, err := toUTF8(data)
	if err != nil {
		return "", err
	}
	text = strings.TrimRight(text, dosEndOfFile)
	if i := strings.IndexFunc(text, isBinary); i >= 0 {
		r, _ := utf8.DecodeRuneInString(text[i:])
		return "", errorAfter(text[:i], fmt.Sprintf("the control character %U is binary data, not text", r))
	}
	return normalize(text), nil
}

func isBinary(r rune) bool { return unicode.IsControl(r) && r != '\t' && r != '\n' && r != '\r' }

func normalize(text string) string {
	text = strings.TrimLeft(text, byteOrderMark)
	if !strings.Contains(text, "\r") {
		return text
	}
	return unixLineEnds.Replace(text)
}

// errorAfter places an error at the character that follows the given text.
func errorAfter(text, cause string) *Error {
	text = normalize(text)
	lastLine := text[strings.LastIndexByte(text, '\n')+1:]
	return &Error{Line: 1 + strings.Count(text, "\n"), Column: 1 + utf8.RuneCountInString(lastLine), Cause: cause + saveAsUTF8}
}

func toUTF8(data []byte) (string, error) {
	if encoding, ok := detectWide(data); ok {
		return encoding.decode(data)
	}
	if utf8.Valid(data) {
		return string(data), nil
	}
	firstInvalid, multiByte := -1, false
	for i := 0; i < len(data); {
		r, size := utf8.DecodeRune(data[i:])
		if r == utf8.RuneError && size == 1 && firstInvalid < 0 {
			firstInvalid = i
		}
		multiByte = multiByte || size > 1
		i += size
	}
	if multiByte && !bytes.Contains(data, []byte{0}) {
		cause := fmt.Sprintf("the byte 0x%02X is not UTF-8 although other characters are, so the encoding is ambiguous", data[firstInvalid])
		return "", errorAfter(string(data[:firstInvalid]), cause)
	}
	return fromWindows1252(data)
}

func fromWindows1252(data []byte) (string, error) {
	var text strings.Builder
	for i, b := range data {
		r := charmap.Windows1252.DecodeByte(b)
		if startsAnotherScript(data[i:]) {
			return "", errorAfter(text.String(), "this text is not UTF-8, and looks like a Cyrillic, Greek or Asian code page rather than Windows-1252")
		}
		if r == utf8.RuneError {
			return "", errorAfter(text.String(), fmt.Sprintf("the byte 0x%02X is neither UTF-8 nor Windows-1252: it is binary data or another encoding", b))
		}
		text.WriteRune(r)
	}
	return text.String(), nil
}

// startsAnotherScript reports whether data starts with four different bytes
// above ASCII. Western text has no such run, and most words of other scripts do.
func startsAnotherScript(data []byte) bool {
	const run = 4
	for i := range run {
		if i == len(data) || data[i] < utf8.RuneSelf || bytes.IndexByte(data[:i], data[i]) >= 0 {
			return false
		}
	}
	return true
}

// wide is an encoding whose code units have several bytes. The decoders of
// x/text would replace damaged characters without saying so.
type wide struct {
	size  int
	order binary.ByteOrder
}

// UTF-32 comes first, since its little-endian mark begins with that of UTF-16.
var wideEncodings = []wide{{4, binary.LittleEndian}, {4, binary.BigEndian}, {2, binary.LittleEndian}, {2, binary.BigEndian}}

// detectWide goes by the byte-order mark. Without one, the zero bytes of ASCII
// characters give the encoding away, since 8-bit text has none.
func detectWide(data []byte) (wide, bool) {
	for _, w := range wideEncodings {
		if len(data) >= w.size && w.unit(data) == '\uFEFF' {
			return w, true
		}
	}
	if !bytes.Contains(data, []byte{0}) {
		return wide{}, false
	}
	for _, w := range wideEncodings {
		if w.mostlyASCII(data) {
			return w, true
		}
	}
	return wide{}, false
}

func (w wide) unit(data []byte) rune {
	if w.size == 2 {
		return rune(w.order.Uint16(data))
	}
	return rune(w.order.Uint32(data))
}

// mostlyASCII reports whether over a third of the code units are ASCII.
func (w wide) mostlyASCII(data []byte) bool {
	ascii := 0
	for i := 0; i+w.size <= len(data); i += w.size {
		if r := w.unit(data[i:]); r > 0 && r < utf8.RuneSelf {
			ascii++
		}
	}
	return 3*ascii*w.size > len(data)
}

func (w wide) decode(data []byte) (string, error) {
	var text strings.Builder
	for ; len(data) >= w.size; data = data[w.size:] {
		r := w.unit(data)
		if w.size == 2 && len(data) >= 4 {
			if pair := utf16.DecodeRune(r, w.unit(data[2:])); pair != utf8.RuneError {
				r, data = pair, data[2:]
			}
		}
		if !utf8.ValidRune(r) {
			break
		}
		text.WriteRune(r)
	}
	if len(data) > 0 {
		return "", errorAfter(text.String(), fmt.Sprintf("the UTF-%d text is damaged or cut short here", 8*w.size))
	}
	return text.String(), nil
}
