package modem

// sized reuses a buffer at a new length. What it holds is then undefined.
func sized[T any](buffer []T, length int) []T {
	if cap(buffer) < length {
		return make([]T, length)
	}
	return buffer[:length]
}

func zeros(buffer []float32, length int) []float32 {
	buffer = sized(buffer, length)
	clear(buffer)
	return buffer
}
