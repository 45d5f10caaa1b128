package middleware

import (
	"fmt"
	"hash/crc32"
	"iter"
	"net/http"
	"strings"

	"github.com/epp2json/epp2json/internal/web/negotiate"
)

// A rewritten reply is another representation, and needs another entity tag
// (RFC 9110, section 8.8.1). It gets the handler's tag with a suffix, which
// comes off again in conditional requests: "7" becomes "7+epp2json.json.1c291ca3".
// The transport has a mark of its own, since its server may use the middleware.
const (
	serverTagMark = "+epp2json."
	clientTagMark = "+epp2json-client."
)

// tagSuffixes start with a mark, and end in the tag's closing quote.
type tagSuffixes struct{ mark, xml, json, stableJSON string }

// newTagSuffixes digests the settings that shape a reply, so that a cached one
// does not outlive a change to them.
func newTagSuffixes(mark, settings string) tagSuffixes {
	sum := crc32.ChecksumIEEE([]byte(settings))
	return tagSuffixes{
		mark: mark,
		xml:  fmt.Sprintf(`%sxml.%08x"`, mark, sum),
		json: fmt.Sprintf(`%sjson.%08x"`, mark, sum),

		stableJSON: fmt.Sprintf(`%sstable.%08x"`, mark, sum),
	}
}

func (t *tagSuffixes) tagSuffix(f negotiate.Format) string {
	if f == negotiate.XML {
		return t.xml
	}
	return t.json
}

// suffixTag gives a reply's ETag the suffix, and drops one that is malformed.
func suffixTag(h http.Header, suffix string) {
	for _, key := range [...]string{"Etag", "ETag"} { // some handlers bypass the canonical spelling
		if tag := first(h, key); strings.HasSuffix(tag, `"`) {
			h[key] = []string{tag[:len(tag)-1] + suffix}
		} else if tag != "" {
			delete(h, key)
		}
	}
}

// restoreTags turns the suffixed tags in a precondition back into the handler's.
// Any representation of the current state is as good as another for a write.
func (t *tagSuffixes) restoreTags(h http.Header, key string) {
	lines := h[key]
	if lines == nil {
		return
	}
	var tags []string
	changed := false
	for tag := range entityTags(lines) {
		if at := strings.LastIndex(tag, t.mark); at >= 0 {
			tag, changed = tag[:at]+`"`, true
		}
		tags = append(tags, tag)
	}
	if changed {
		h.Set(key, strings.Join(tags, ", "))
	}
}

// keepOwnTags restores the tags in If-None-Match that have the suffix, and drops
// the rest: a match on one of those would confirm a copy in another format.
func keepOwnTags(h http.Header, suffix string) {
	var tags []string
	for tag := range entityTags(h["If-None-Match"]) {
		if own, ok := strings.CutSuffix(tag, suffix); ok {
			tags = append(tags, own+`"`)
		} else if tag == "*" {
			tags = append(tags, tag)
		}
	}
	if tags != nil {
		h.Set("If-None-Match", strings.Join(tags, ", "))
		return
	}
	delete(h, "If-None-Match")
	delete(h, "If-Modified-Since") // If-None-Match overruled it
}

// entityTags yields the members of a list of tags, which may hold commas.
func entityTags(lines []string) iter.Seq[string] {
	return func(yield func(string) bool) {
		for _, line := range lines {
			start, quoted := 0, false
			for i := 0; i <= len(line); i++ {
				if i < len(line) && (quoted || line[i] != ',') {
					quoted = quoted != (line[i] == '"')
					continue
				}
				if tag := strings.TrimSpace(line[start:i]); tag != "" && !yield(tag) {
					return
				}
				start = i + 1
			}
		}
	}
}
