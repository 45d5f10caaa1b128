// Package pool reuses working memory from message to message.
package pool

import "sync"

// maxSize keeps one large message from pinning the memory that it needed.
const maxSize = 1 << 20

// Of is a pool of values of one type. The zero value is ready, and safe for concurrent use.
type Of[T any] struct{ idle sync.Pool }

// Get returns a used value as it was left, or else a zero one.
func (p *Of[T]) Get() *T {
	if v, ok := p.idle.Get().(*T); ok {
		return v
	}
	return new(T)
}

// Put keeps v for reuse, unless the message that it served was larger than maxSize.
func (p *Of[T]) Put(v *T, size int) {
	if size <= maxSize {
		p.idle.Put(v)
	}
}
