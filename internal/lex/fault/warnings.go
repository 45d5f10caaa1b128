package fault

import (
	"errors"
	"slices"
	"strings"
	"sync"
)

// MaxWarnings bounds the warnings about one message.
const MaxWarnings = 10

// ErrNoSchema is the cause of a warning that is about a namespace rather than a message, and so is worth saying [Once].
var ErrNoSchema = errors.New("no schema")

// Warnings collects those of one message.
type Warnings struct {
	List []Fault
	Said *Once // the namespaces that need no further warning; may be nil
}

// Take returns the warnings in the order of their offsets, or nil, and starts a new message.
func (w *Warnings) Take() []Fault {
	list := w.List
	w.List = nil
	Sort(list)
	return list
}

// Add notes a warning, if there is room.
func (w *Warnings) Add(f Fault) {
	if len(w.List) < MaxWarnings {
		w.List = append(w.List, f)
	}
}

// IsNews reports whether a warning about a namespace would be the first.
func (w *Warnings) IsNews(uri []byte) bool {
	uri = uri[:min(len(uri), longestKey)]
	return len(w.List) < MaxWarnings && w.Said.isNew(uri) &&
		!slices.ContainsFunc(w.List, func(f Fault) bool { return f.Namespace == string(uri) })
}

// AddNoSchema notes the warning about a namespace.
func (w *Warnings) AddNoSchema(offset int, uri []byte, message string) {
	w.Add(Fault{Offset: offset, Message: message, Namespace: string(uri[:min(len(uri), longestKey)])})
}

// Once remembers what has been said, in bounded memory: when it is full, nothing more is new.
// The zero value is ready, and safe for concurrent use.
type Once struct {
	mu   sync.Mutex
	said map[string]bool
}

const (
	mostKeys   = 1024
	longestKey = 512 // so much of a key or a namespace name tells it from others
)

// First reports whether it is called with this key for the first time.
func (o *Once) First(key string) bool {
	key = strings.Clone(key[:min(len(key), longestKey)])
	o.mu.Lock()
	defer o.mu.Unlock()
	if o.said[key] || len(o.said) == mostKeys {
		return false
	}
	if o.said == nil {
		o.said = map[string]bool{}
	}
	o.said[key] = true
	return true
}

func (o *Once) isNew(key []byte) bool {
	if o == nil {
		return true
	}
	o.mu.Lock()
	defer o.mu.Unlock()
	return !o.said[string(key)] && len(o.said) < mostKeys
}
