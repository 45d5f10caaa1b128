package word

// IsPlain reports whether b stands for itself in XML text, in an attribute and in a JSON string. That is printable
// ASCII but for "&<>\ and also ^|~, which are rare, and with <>\ make a set that one comparison finds.
func IsPlain(b byte) bool { return b >= ' ' && b < 0x80 && b|0x04 != '&' && b|0x62 != '~' }

// NotPlain matches the bytes that [IsPlain] refuses.
func NotPlain(w uint64) uint64 {
	return (w - ones*' ' | w | ((w | ones*0x04) ^ ones*'&' - ones) | ((w | ones*0x62) ^ ones*'~' - ones)) & tops
}

// SkipPlain returns the end of the bytes at src[i:] that [IsPlain] accepts.
func SkipPlain(src []byte, i int) int {
	for ; i >= 0 && i < len(src)-Size; i += Size {
		if stop := NotPlain(Load(src, i)); stop != 0 {
			return i + First(stop)
		}
	}
	for i < len(src) && IsPlain(src[i]) {
		i++
	}
	return i
}
