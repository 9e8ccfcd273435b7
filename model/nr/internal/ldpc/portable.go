package ldpc

// kernels are the inner loops for one instruction set.
type kernels struct {
	name string
	// width is the number of values in a vector, a divisor of chunkSize.
	width int
	// update holds, by a row's number of edges apart from its own column, the
	// function that updates the row's checks.
	update [maxDegree + 1]updater
	// unzip copies the even values of from to the first half of to, and the odd
	// ones to the second half. Both have the same, even number of chunks.
	unzip func(to, from []chunk)
	// decide sets a bit of negative for each value below zero. It returns a
	// mask of the positions in a chunk at which some value is zero.
	decide func(negative []uint32, values []chunk) (tied uint32)
}

// An updater applies [updateCheck] to one row. It takes the row's old messages
// out of the posteriors and puts the new ones in, and then renews the spare
// chunks. own holds a soft bit for each check, and places is from [layout.places].
type updater func(posteriors, messages, own []chunk, places []uint16)

// maxDegree is the largest number of edges in a row.
const maxDegree = 19

// paths lists the kernels that this processor can run, fastest first.
var paths = append(vectorPaths(), portable())

// portable returns the kernels in plain Go, which define what the others do.
func portable() *kernels {
	k := &kernels{name: "portable", width: chunkSize, unzip: unzip, decide: decide}
	for degree := range k.update {
		k.update[degree] = update
	}
	return k
}

func value(chunks []chunk, i uint) *int16 { return &chunks[i/uint(chunkSize)][i%uint(chunkSize)] }

func update(posteriors, messages, own []chunk, places []uint16) {
	degree := len(messages) / len(own)
	var buffers [2][maxDegree]int32
	inputs, answers := buffers[0][:degree], buffers[1][:degree]
	for c := range own {
		places, messages := places[c*degree:][:degree], messages[c*degree:][:degree]
		for i := range uint(chunkSize) {
			for e, place := range places {
				inputs[e] = int32(*value(posteriors, uint(place)+i) - messages[e][i])
			}
			updateCheck(answers, inputs, int32(own[c][i]))
			for e, place := range places {
				messages[e][i] = int16(answers[e])
				*value(posteriors, uint(place)+i) = int16(inputs[e] + answers[e])
			}
		}
	}
	length := uint(len(own) * chunkSize)
	for _, lowest := range places[len(messages):] {
		for i := range uint(chunkSize) {
			above, below := uint(lowest)+i, uint(lowest)-1-i
			*value(posteriors, above+length) = *value(posteriors, above)
			*value(posteriors, below) = *value(posteriors, below+length)
		}
	}
}

func unzip(to, from []chunk) {
	const half = chunkSize / 2
	for c := range from {
		even, odd := to[c/2][c%2*half:][:half], to[(len(to)+c)/2][c%2*half:][:half]
		for i := range half {
			even[i], odd[i] = from[c][2*i], from[c][2*i+1]
		}
	}
}

func decide(negative []uint32, values []chunk) (tied uint32) {
	for c := range values {
		var word uint32
		for i, v := range &values[c] {
			word |= uint32(v) >> 31 << i
			if v == 0 {
				tied |= 1 << i
			}
		}
		negative[c] = word
	}
	return tied
}
