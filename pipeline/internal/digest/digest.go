// Package digest hashes a value with all that it points to. A key made this way
// covers every field, also one that is added to the type later.
package digest

import (
	"bufio"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"math"
	"reflect"
	"slices"
)

// Of returns a SHA-256 in hexadecimal that differs for values that differ. It
// takes all functions for equal, and the value must not point to itself.
func Of[T any](value T) string { return of(reflect.ValueOf(value)) }

func of(v reflect.Value) string {
	hash := sha256.New()
	w := writer{bufio.NewWriter(hash)}
	w.value(v)
	w.Flush()
	return hex.EncodeToString(hash.Sum(nil))
}

// writer encodes values so that none is the start of another.
type writer struct{ *bufio.Writer }

func (w writer) number(n uint64) { w.Write(binary.AppendUvarint(w.AvailableBuffer(), n)) }

func (w writer) text(s string) {
	w.number(uint64(len(s)))
	w.WriteString(s)
}

func (w writer) flag(set bool) bool {
	if set {
		w.number(1)
	} else {
		w.number(0)
	}
	return set
}

func (w writer) value(v reflect.Value) {
	switch kind := v.Kind(); {
	case kind == reflect.Bool:
		w.flag(v.Bool())
	case v.CanInt():
		w.number(uint64(v.Int()))
	case v.CanUint():
		w.number(v.Uint())
	case v.CanFloat():
		w.number(math.Float64bits(v.Float()))
	case kind == reflect.String:
		w.text(v.String())
	case kind == reflect.Func:
	case kind == reflect.Struct:
		for i := range v.NumField() {
			w.value(v.Field(i))
		}
	case kind == reflect.Array || w.flag(!v.IsNil()):
		w.contents(v)
	}
}

// contents encodes what an array holds, or what a reference leads to.
func (w writer) contents(v reflect.Value) {
	switch v.Kind() {
	case reflect.Pointer:
		w.value(v.Elem())
	case reflect.Interface:
		w.text(v.Elem().Type().String())
		w.value(v.Elem())
	case reflect.Array, reflect.Slice:
		w.number(uint64(v.Len()))
		for i := range v.Len() {
			w.value(v.Index(i))
		}
	case reflect.Map:
		var entries []string
		for key, element := range v.Seq2() {
			entries = append(entries, of(key)+of(element))
		}
		slices.Sort(entries)
		w.value(reflect.ValueOf(entries))
	default:
		panic("digest: cannot hash a " + v.Type().String())
	}
}
