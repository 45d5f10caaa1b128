package epp

import (
	"reflect"
	"strconv"
	"strings"
	"time"
)

const whiteSpace = " \t\r\n"

// parseScalar stores text in v. If it does not fit, it returns what was expected instead, and leaves v alone.
func parseScalar(k kind, text string, v reflect.Value) (expected string) {
	switch k {
	case boolean:
		yes := text == "1" || strings.EqualFold(text, "true")
		if !yes && text != "0" && !strings.EqualFold(text, "false") {
			return "true, false, 1 or 0"
		}
		v.SetBool(yes)
	case signed:
		n, err := strconv.ParseInt(text, 10, v.Type().Bits())
		if err != nil {
			return "a whole number that fits an " + v.Kind().String()
		}
		v.SetInt(n)
	case unsigned:
		n, err := strconv.ParseUint(strings.TrimPrefix(text, "+"), 10, v.Type().Bits())
		if err != nil {
			return "a whole number that fits a " + v.Kind().String()
		}
		v.SetUint(n)
	case dateTime, date:
		t, ok := parseTime(text)
		if !ok {
			return "a date or a time such as 2030-04-03T22:00:00Z"
		}
		*v.Addr().Interface().(*time.Time) = t
	case decimal:
		if !isDecimal(text) {
			return "a decimal number such as 12.50"
		}
		fallthrough
	default:
		v.SetString(text)
	}
	return ""
}

func formatScalar(k kind, v reflect.Value) string {
	switch k {
	case boolean:
		return strconv.FormatBool(v.Bool())
	case signed:
		return strconv.FormatInt(v.Int(), 10)
	case unsigned:
		return strconv.FormatUint(v.Uint(), 10)
	case dateTime, date:
		return formatTime(k, v.Interface().(time.Time))
	}
	return v.String()
}

// formatTime writes a time in UTC, as RFC 5730 asks in section 5, and a date as the day in its own location.
func formatTime(k kind, t time.Time) string {
	switch zone, _ := t.Zone(); {
	case t.IsZero():
		return ""
	case k == dateTime:
		return t.UTC().Format(time.RFC3339Nano)
	case zone == zoneOfDate:
		return t.Format(time.DateOnly + "Z07:00")
	}
	return t.Format(time.DateOnly)
}

// zoneOfDate names the zone of a date that was read with one. Few registries take that, so no other date gets one.
const zoneOfDate = "offset"

// parseTime reads XSD's dateTime and date, and the slips that leave no doubt: a space for the T, a time without
// its seconds, and a zone without its colon or its minutes.
func parseTime(text string) (time.Time, bool) {
	const day = len(time.DateOnly)
	if len(text) <= day || !strings.Contains("Tt ", text[day:day+1]) {
		t, ok := parseZoned(time.DateOnly, text)
		if _, offset := t.Zone(); offset != 0 {
			t = t.In(time.FixedZone(zoneOfDate, offset))
		}
		return t, ok
	}
	if rest, endOfDay := strings.CutPrefix(text[day+1:], "24:00:00"); endOfDay {
		t, ok := parseTime(text[:day] + "T00:00:00" + rest)
		return t.Add(24 * time.Hour), ok && t.Nanosecond() == 0
	}
	if text[day] != 'T' {
		text = text[:day] + "T" + text[day+1:]
	}
	if t, ok := parseZoned("2006-01-02T15:04:05", text); ok {
		return t, true
	}
	return parseZoned("2006-01-02T15:04", text)
}

func parseZoned(layout, text string) (time.Time, bool) {
	for _, zone := range [...]string{"Z07:00", "", "Z0700", "Z07", " Z07:00", " Z0700", " UTC", "UTC", " GMT", "z"} {
		if t, err := time.ParseInLocation(layout+zone, text, time.UTC); err == nil {
			return t, true
		}
	}
	return time.Time{}, false
}

// collapse treats white space as XSD does in a token.
func collapse(s string) string {
	for i := range len(s) {
		if s[i] <= ' ' {
			return strings.Join(strings.FieldsFunc(s, func(r rune) bool { return r <= ' ' }), " ")
		}
	}
	return s
}

// withoutLayout drops the white space at either end that holds a line break, as package convert does.
func withoutLayout(s string) string {
	if rest := strings.TrimLeft(s, whiteSpace); strings.ContainsAny(s[:len(s)-len(rest)], "\r\n") {
		s = rest
	}
	if rest := strings.TrimRight(s, whiteSpace); strings.ContainsAny(s[len(rest):], "\r\n") {
		s = rest
	}
	return s
}
