package tetra

import (
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

// textScheme is a text coding scheme (table 29.29).
type textScheme uint8

const (
	sevenBit   textScheme = 0
	sixteenBit textScheme = 26
)

// alphabet gives the character of an octet.
type alphabet func(byte) rune

// alphabets holds the 8-bit schemes.
var alphabets = map[textScheme]alphabet{
	1:  charmap.ISO8859_1.DecodeByte,
	2:  charmap.ISO8859_2.DecodeByte,
	3:  charmap.ISO8859_3.DecodeByte,
	4:  charmap.ISO8859_4.DecodeByte,
	5:  charmap.ISO8859_5.DecodeByte,
	6:  charmap.ISO8859_6.DecodeByte,
	7:  charmap.ISO8859_7.DecodeByte,
	8:  charmap.ISO8859_8.DecodeByte,
	9:  charmap.ISO8859_9.DecodeByte,
	10: charmap.ISO8859_10.DecodeByte,
	11: charmap.ISO8859_13.DecodeByte,
	12: charmap.ISO8859_14.DecodeByte,
	13: charmap.ISO8859_15.DecodeByte,
	14: charmap.CodePage437.DecodeByte,
	15: upperHalf(codePage737),
	16: charmap.CodePage850.DecodeByte,
	17: charmap.CodePage852.DecodeByte,
	18: charmap.CodePage855.DecodeByte,
	19: upperHalf(codePage857),
	20: charmap.CodePage860.DecodeByte,
	21: upperHalf(codePage861),
	22: charmap.CodePage863.DecodeByte,
	23: charmap.CodePage865.DecodeByte,
	24: charmap.CodePage866.DecodeByte,
	25: upperHalf(codePage869),
	27: viscii,
}

// upperHalf is ASCII followed by 128 other characters.
func upperHalf(characters string) alphabet {
	upper := []rune(characters)
	return func(octet byte) rune {
		if octet < utf8.RuneSelf {
			return rune(octet)
		}
		return upper[octet-utf8.RuneSelf]
	}
}

// The alphabets that the charmap package lacks, from octet 128 on.
const (
	codePage737 = "ΑΒΓΔΕΖΗΘΙΚΛΜΝΞΟΠΡΣΤΥΦΧΨΩαβγδεζηθ" +
		"ικλμνξοπρσςτυφχψ░▒▓│┤╡╢╖╕╣║╗╝╜╛┐" +
		"└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀" +
		"ωάέήϊίόύϋώΆΈΉΊΌΎΏ±≥≤ΪΫ÷≈°∙·√ⁿ²■\u00A0"
	codePage857 = "ÇüéâäàåçêëèïîıÄÅÉæÆôöòûùİÖÜø£ØŞş" +
		"áíóúñÑĞğ¿®¬½¼¡«»░▒▓│┤ÁÂÀ©╣║╗╝¢¥┐" +
		"└┴┬├─┼ãÃ╚╔╩╦╠═╬¤ºªÊËÈ\uFFFDÍÎÏ┘┌█▄¦Ì▀" +
		"ÓßÔÒõÕµ\uFFFD×ÚÛÙìÿ¯´\u00AD±\uFFFD¾¶§÷¸°¨·¹³²■\u00A0"
	codePage861 = "ÇüéâäàåçêëèÐðÞÄÅÉæÆôöþûÝýÖÜø£Ø₧ƒ" +
		"áíóúÁÍÓÚ¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐" +
		"└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀" +
		"αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u00A0"
	codePage869 = "\uFFFD\uFFFD\uFFFD\uFFFD\uFFFD\uFFFDΆ\uFFFD·¬¦‘’Έ―ΉΊΪΌ\uFFFD\uFFFDΎΫ©Ώ²³ά£έήί" +
		"ϊΐόύΑΒΓΔΕΖΗ½ΘΙ«»░▒▓│┤ΚΛΜΝ╣║╗╝ΞΟ┐" +
		"└┴┬├─┼ΠΡ╚╔╩╦╠═╬ΣΤΥΦΧΨΩαβγ┘┌█▄δε▀" +
		"ζηθικλμνξοπρσςτ΄\u00AD±υφχ§ψ΅°¨ωϋΰώ■\u00A0"
	visciiUpper = "ẠẮẰẶẤẦẨẬẼẸẾỀỂỄỆỐỒỔỖỘỢỚỜỞỊỎỌỈỦŨỤỲ" +
		"ÕắằặấầẩậẽẹếềểễệốồổỗỠƠộờởịỰỨỪỬơớƯ" +
		"ÀÁÂÃẢĂẳẵÈÉÊẺÌÍĨỳĐứÒÓÔạỷừửÙÚỹỵÝỡư" +
		"àáâãảăữẫèéêẻìíĩỉđựòóôõỏọụùúũủýợỮ"
)

// VISCII (RFC 1456) also gives six control codes to letters.
var (
	visciiLower = map[byte]rune{2: 'Ẳ', 5: 'Ẵ', 6: 'Ẫ', 20: 'Ỷ', 25: 'Ỹ', 30: 'Ỵ'}
	visciiRest  = upperHalf(visciiUpper)
)

func viscii(octet byte) rune {
	if letter, ok := visciiLower[octet]; ok {
		return letter
	}
	return visciiRest(octet)
}

// gsmEscape takes the next character from gsmExtension.
const gsmEscape = 0x1B

// gsmAlphabet is table 29.39.
var gsmAlphabet = []rune("@£$¥èéùìòÇ\nØø\rÅåΔ_ΦΓΛΩΠΨΣΘΞ\x1bÆæßÉ !\"#¤%&'()*+,-./0123456789:;<=>?" +
	"¡ABCDEFGHIJKLMNOPQRSTUVWXYZÄÖÑÜ§¿abcdefghijklmnopqrstuvwxyzäöñüà")

// gsmExtension is the extension table of TS 100 900, to which 29.5.4.1 defers.
var gsmExtension = map[byte]rune{
	0x0A: '\f', 0x14: '^', 0x28: '{', 0x29: '}', 0x2F: '\\', 0x3C: '[', 0x3D: '~', 0x3E: ']', 0x40: '|', 0x65: '€',
}
