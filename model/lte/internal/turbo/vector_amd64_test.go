package turbo

import (
	"os"
	"regexp"
	"testing"
)

// When it runs out of registers, avo takes Y16 and above without a word. Those
// need AVX-512, so the AVX2 kernels would pass here and crash elsewhere.
func TestAVX2KernelsUseSixteenRegisters(t *testing.T) {
	assembly, err := os.ReadFile("kernels_amd64.s")
	if err != nil {
		t.Fatal(err)
	}
	if r := regexp.MustCompile(`\b[XY](1[6-9]|[23]\d)\b`).Find(assembly); r != nil {
		t.Errorf("the kernels use %s", r)
	}
}
