package modem

// Gold returns the first n bits, one to a byte, of the scrambling sequence
// that starts from the 31 bits of cinit (TS 36.211 7.2, TS 38.211 5.2.1).
func Gold(cinit uint32, n int) []byte {
	const warmUp = 1600
	sequence := make([]byte, n)
	m1, m2 := uint32(1), cinit
	for i := -warmUp; i < n; i++ {
		if i >= 0 {
			sequence[i] = byte(m1^m2) & 1
		}
		m1 = m1>>1 | (m1^m1>>3)&1<<30
		m2 = m2>>1 | (m2^m2>>1^m2>>2^m2>>3)&1<<30
	}
	return sequence
}
