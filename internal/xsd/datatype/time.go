package datatype

import (
	"bytes"
	"cmp"
	"strings"
)

const (
	secondsPerDay = 24 * 60 * 60
	maxZone       = 14 * 60 // minutes east or west of UTC

	// maxFieldDigits bounds a year and each part of a duration, as XSD lets a
	// processor do. Sums of such fields cannot overflow 64 bits.
	maxFieldDigits = 13
)

// A moment is a value of dateTime or of a type that has only some of its fields.
type moment struct {
	year                             int64
	month, day, hour, minute, second int
	zone                             int // minutes east of UTC
	zoned                            bool
	fraction                         []byte // of a second, without trailing zeros
}

// parse reads text into m and reports whether it is a value of the kind.
func (m *moment) parse(text []byte, kind Kind) bool {
	// Missing fields come from a leap year and a long month, so that --02-29 and ---31 exist.
	*m = moment{year: 1972, month: 1, day: 1}
	r := fieldReader{text: text}
	switch kind {
	case DateTime, Date, GYearMonth, GYear:
		m.year = r.year()
	case GMonthDay, GMonth:
		r.expect('-')
	case GDay:
		r.expect('-')
		r.expect('-')
	}
	if kind != Time && kind != GYear && kind != GDay {
		m.month = r.fieldAfter('-', 1, 12)
	}
	if kind == DateTime || kind == Date || kind == GMonthDay || kind == GDay {
		m.day = r.fieldAfter('-', 1, daysIn(m.year, m.month))
	}
	if kind == DateTime {
		r.expect('T')
	}
	if kind == DateTime || kind == Time {
		m.hour, m.minute, m.second = r.field(0, 24), r.fieldAfter(':', 0, 59), r.fieldAfter(':', 0, 59)
		m.fraction = r.fraction()
		if m.hour == 24 && m.minute+m.second+len(m.fraction) > 0 {
			return false
		}
		if kind == Time {
			m.hour %= 24
		}
	}
	if m.zoned = r.pos < len(text); m.zoned {
		m.zone = r.zone()
	}
	return !r.failed && r.pos == len(text)
}

// A fieldReader reads the fields of a moment. It remembers a failure, so callers check once.
type fieldReader struct {
	text   []byte
	pos    int
	failed bool
}

func (r *fieldReader) accept(c byte) bool {
	if r.pos < len(r.text) && r.text[r.pos] == c {
		r.pos++
		return true
	}
	return false
}

func (r *fieldReader) expect(c byte) {
	if !r.accept(c) {
		r.failed = true
	}
}

// field reads a number of two digits.
func (r *fieldReader) field(least, most int) int {
	if rest := r.text[r.pos:]; len(rest) >= 2 && isDigit(rest[0]) && isDigit(rest[1]) {
		if n := int(rest[0]-'0')*10 + int(rest[1]-'0'); least <= n && n <= most {
			r.pos += 2
			return n
		}
	}
	r.failed = true
	return least
}

func (r *fieldReader) fieldAfter(separator byte, least, most int) int {
	r.expect(separator)
	return r.field(least, most)
}

func (r *fieldReader) year() int64 {
	negative := r.accept('-')
	digits, _ := cutDigits(r.text[r.pos:])
	r.pos += len(digits)
	year, ok := fieldValue(digits)
	if !ok || year == 0 || len(digits) < 4 || len(digits) > 4 && digits[0] == '0' {
		r.failed = true
	}
	if negative {
		return -year
	}
	return year
}

// fraction reads the decimal point and digits that may follow the seconds.
func (r *fieldReader) fraction() []byte {
	if !r.accept('.') {
		return nil
	}
	digits, _ := cutDigits(r.text[r.pos:])
	r.pos += len(digits)
	if len(digits) == 0 {
		r.failed = true
	}
	return trimTrailingZeros(digits)
}

func (r *fieldReader) zone() int {
	if r.accept('Z') {
		return 0
	}
	sign := -1
	if !r.accept('-') {
		r.expect('+')
		sign = 1
	}
	minutes := r.field(0, 14)*60 + r.fieldAfter(':', 0, 59)
	if minutes > maxZone {
		r.failed = true
	}
	return sign * minutes
}

func fieldValue(digits []byte) (n int64, ok bool) {
	for _, c := range digits {
		n = n*10 + int64(c-'0')
	}
	return n, len(digits) > 0 && len(trimLeadingZeros(digits)) <= maxFieldDigits
}

func daysIn(year int64, month int) int {
	switch month {
	case 4, 6, 9, 11:
		return 30
	case 2:
		if year%4 == 0 && (year%100 != 0 || year%400 == 0) {
			return 29
		}
		return 28
	}
	return 31
}

// An instant is a whole second on the time line.
type instant struct{ day, second int64 }

// instantAt returns the instant some seconds after the start of a month. Months
// count from 1, and both they and the seconds may run over, in either direction.
func instantAt(year, month, seconds int64) instant {
	// In years that begin in March, the leap day comes last.
	carry := floorDiv(month-3, 12)
	year, month = year+carry, month-3-carry*12
	day := year*365 + floorDiv(year, 4) - floorDiv(year, 100) + floorDiv(year, 400) + (153*month+2)/5
	days := floorDiv(seconds, secondsPerDay)
	return instant{day + days, seconds - days*secondsPerDay}
}

func floorDiv(a, b int64) int64 {
	if a%b < 0 {
		return a/b - 1
	}
	return a / b
}

func (i instant) compare(other instant) order {
	return order(cmp.Or(cmp.Compare(i.day, other.day), cmp.Compare(i.second, other.second)))
}

// instant places m on the time line, in the assumed zone if it has none.
func (m *moment) instant(assumedZone int) instant {
	zone := assumedZone
	if m.zoned {
		zone = m.zone
	}
	minutes := ((m.day-1)*24+m.hour)*60 + m.minute - zone
	return instantAt(m.year, int64(m.month), int64(minutes*60+m.second))
}

// compare orders two moments. If only one has a zone, the order must hold whatever the other's is.
func (m *moment) compare(other *moment) order {
	in := func(zone int) order {
		return cmp.Or(m.instant(zone).compare(other.instant(zone)), compareFractions(m.fraction, other.fraction))
	}
	if o := in(maxZone); o == in(-maxZone) {
		return o
	}
	return unordered
}

// A duration is a number of months and of seconds, both of one sign.
type duration struct {
	negative        bool
	months, seconds int64
	fraction        []byte
}

func parseDuration(text []byte) (d duration, ok bool) {
	text, d.negative = cutByte(text, '-')
	text, ok = cutByte(text, 'P')
	date, clock, hasClock := bytes.Cut(text, []byte("T"))
	if !ok || len(text) == 0 || hasClock && len(clock) == 0 {
		return d, false
	}
	ymd, _, dateOK := parseParts(date, "YMD")
	hms, fraction, clockOK := parseParts(clock, "HMS")
	d.months = ymd[0]*12 + ymd[1]
	d.seconds = ((ymd[2]*24+hms[0])*60+hms[1])*60 + hms[2]
	d.fraction = trimTrailingZeros(fraction)
	d.negative = d.negative && (d.months != 0 || d.seconds != 0 || len(d.fraction) > 0)
	return d, dateOK && clockOK
}

// parseParts reads numbers that each end in one of three units, in order. Only seconds may have a fraction.
func parseParts(text []byte, units string) (parts [3]int64, fraction []byte, ok bool) {
	for next := 0; len(text) > 0; text = text[1:] {
		var digits []byte
		var point bool
		digits, text = cutDigits(text)
		if text, point = cutByte(text, '.'); point {
			fraction, text = cutDigits(text)
		}
		n, ok := fieldValue(digits)
		if !ok || len(text) == 0 || point && (len(fraction) == 0 || text[0] != 'S') {
			return parts, nil, false
		}
		unit := strings.IndexByte(units, text[0])
		if unit < next {
			return parts, nil, false
		}
		parts[unit], next = n, unit+1
	}
	return parts, fraction, true
}

// compare orders two durations by adding both to the four dates that XSD names (part 2, 3.2.6.2).
func (d duration) compare(other duration) order {
	switch {
	case d.negative && !other.negative:
		return less
	case other.negative && !d.negative:
		return greater
	}
	sign := int64(1)
	if d.negative {
		sign = -1
	}
	from := func(year, month int64) order {
		a := instantAt(year, month+sign*d.months, sign*d.seconds)
		b := instantAt(year, month+sign*other.months, sign*other.seconds)
		return cmp.Or(a.compare(b), order(sign)*compareFractions(d.fraction, other.fraction))
	}
	if o := from(1696, 9); o == from(1697, 2) && o == from(1903, 3) && o == from(1903, 7) {
		return o
	}
	return unordered
}
