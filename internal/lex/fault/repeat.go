package fault

// MaxRepeated bounds the bytes of names that a conversion writes more often than its input holds them. One long name
// and many short uses of it would otherwise take memory in the square of the size. The bound lets the names of any
// XML within the default size limit come back from its JSON, and its ceiling keeps offsets within 32 bits.
func MaxRepeated(inputSize int) int64 { return min(16<<20+16*int64(inputSize), 512<<20) }
