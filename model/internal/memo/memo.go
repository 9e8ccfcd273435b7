// Package memo remembers values that are costly to compute, in bounded memory.
package memo

import "sync"

// Table maps keys to values that are computed on first use. It is safe for
// concurrent use, and its values are shared, so callers only read them.
type Table[K comparable, V any] struct {
	compute  func(K) V
	capacity int

	mutex  sync.RWMutex
	values map[K]V
}

// New returns a table of compute's values. When it holds capacity of them, it
// forgets them all, which suits a sweep that moves on to new keys for good.
func New[K comparable, V any](capacity int, compute func(K) V) *Table[K, V] {
	return &Table[K, V]{compute: compute, capacity: capacity, values: map[K]V{}}
}

// Get returns the value for the key.
func (t *Table[K, V]) Get(key K) V {
	t.mutex.RLock()
	value, known := t.values[key]
	t.mutex.RUnlock()
	if known {
		return value
	}
	value = t.compute(key)
	t.mutex.Lock()
	defer t.mutex.Unlock()
	if len(t.values) >= t.capacity {
		clear(t.values)
	}
	t.values[key] = value
	return value
}
