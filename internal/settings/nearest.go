package settings

import "strings"

// LineOf returns the line of a key, or that of the map if the key is not given.
func (m *Map) LineOf(key string) int {
	if e := m.find(key); e != nil {
		return e.key.Line
	}
	return m.line
}

// Nearest returns the choice that a mistyped word most likely means, or "" if none is close.
func Nearest(word string, choices []string) (nearest string) {
	const longestWord, shortestPrefix = 64, 4
	word = strings.ToLower(strings.TrimLeft(word, "-"))
	if len(word) > longestWord {
		return ""
	}
	fewest := max(len(word)/3, 1) + 1
	for _, choice := range choices {
		edits := editDistance(word, choice)
		if min(len(word), len(choice)) >= shortestPrefix && (strings.HasPrefix(choice, word) || strings.HasSuffix(word, choice)) {
			edits = min(edits, 1)
		}
		if edits < fewest {
			nearest, fewest = choice, edits
		}
	}
	return nearest
}

// editDistance counts the letters added, dropped, changed or swapped with a neighbour.
func editDistance(a, b string) int {
	edits := make([][]int, len(a)+1)
	for i := range edits {
		edits[i] = make([]int, len(b)+1)
		for j := range edits[i] {
			switch {
			case i == 0 || j == 0:
				edits[i][j] = i + j
			case a[i-1] == b[j-1]:
				edits[i][j] = edits[i-1][j-1]
			case i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1]:
				edits[i][j] = 1 + min(edits[i-1][j], edits[i][j-1], edits[i-2][j-2])
			default:
				edits[i][j] = 1 + min(edits[i-1][j], edits[i][j-1], edits[i-1][j-1])
			}
		}
	}
	return edits[len(a)][len(b)]
}
