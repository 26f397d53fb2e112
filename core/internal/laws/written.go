package laws

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/ruin-calculator/ruin/core/internal/aggregate"
)

// written is a law whose moment generating function is short enough to show. It returns "" where it is not.
type written interface{ mgfText(at string) string }

// MGFText is the moment generating function at a variable, with the law's numbers in it, or "" if it has no short form.
func (l *Law) MGFText(at string) string {
	if w, is := l.shape.(written); is {
		return w.mgfText(at)
	}
	return ""
}

// Figure is a number as an equation shows it.
func Figure(x float64) string {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'g', 8, 64), 64) // it was just written
	style := byte('f')
	if size := max(x, -x); size != 0 && (size < 1e-5 || size >= 1e12) {
		style = 'g'
	}
	return strings.ReplaceAll(strconv.FormatFloat(rounded, style, -1, 64), "-", "−")
}

// Times is a number times a term, without a factor of 1.
func Times(factor float64, term string) string {
	switch text := Figure(factor); {
	case strings.HasPrefix(term, "−"):
		return Times(-factor, strings.TrimPrefix(term, "−"))
	case text == "1":
		return term
	case text == "−1":
		return "−" + term
	default:
		return text + "·" + term
	}
}

// Plus joins terms, of which some may be negative.
func Plus(terms ...string) string {
	return strings.ReplaceAll(strings.Join(terms, " + "), "+ −", "− ")
}

func exponentialOf(factor float64, at string) string {
	if factor == 0 {
		return "1"
	}
	return "e^(" + Times(factor, at) + ")"
}

func (g gamma) mgfText(at string) string {
	base := Plus("1", Times(-1/g.rate, at))
	if g.shape == 1 {
		return "1/(" + base + ")"
	}
	return fmt.Sprintf("(%s)^(−%s)", base, Figure(g.shape))
}

func (u uniform) mgfText(at string) string {
	return fmt.Sprintf("(%s − %s)/(%s)", exponentialOf(u.high, at), exponentialOf(u.low, at), Times(u.high-u.low, at))
}

func (n normal) mgfText(at string) string {
	return "e^(" + Plus(Times(n.mean, at), Times(n.deviation*n.deviation/2, "("+at+")²")) + ")"
}

func (g inverseGaussian) mgfText(at string) string {
	return "e^(" + Times(g.shape/g.mean, "(1 − √("+Plus("1", Times(-2*g.mean*g.mean/g.shape, at))+"))") + ")"
}

// mostWrittenTerms keeps a sum on a line or two.
const mostWrittenTerms = 6

func (d *discrete) mgfText(at string) string {
	if len(d.list) > mostWrittenTerms {
		return ""
	}
	var terms []string
	for _, atom := range d.list {
		terms = append(terms, strings.TrimSuffix(Times(atom.Mass, exponentialOf(atom.At, at)), "·1"))
	}
	if len(terms) == 1 {
		return terms[0]
	}
	return "(" + Plus(terms...) + ")"
}

func (m mixture) mgfText(at string) string {
	var terms []string
	for _, c := range m {
		text := c.MGFText(at)
		if text == "" || len(m) > mostWrittenTerms {
			return ""
		}
		terms = append(terms, strings.Replace(Times(c.weight, text), "·1/", "/", 1))
	}
	return "(" + Plus(terms...) + ")"
}

func (a affine) mgfText(at string) string {
	inner := a.inner.MGFText(Times(a.gain, at))
	if inner == "" || a.shift == 0 {
		return inner
	}
	return strings.Replace(exponentialOf(a.shift, at)+"·"+inner, "·1/", "/", 1)
}

// An exponential claim that is capped at m has the function (β − s·e^(−(β − s)·m))/(β − s).
func (c capped) mgfText(at string) string {
	rate := c.inner.ExponentialRate()
	if rate == 0 {
		return ""
	}
	gap := Plus(Figure(rate), Times(-1, at))
	return fmt.Sprintf("(%s)/(%s)", Plus(Figure(rate), Times(-1, at)+"·"+exponentialOf(-c.limit, "("+gap+")")), gap)
}

func (f sumFacts) mgfText(at string) string {
	size := f.sum.statedSize.MGFText(at)
	if size == "" {
		return ""
	}
	switch n := f.sum.statedCount.(type) {
	case aggregate.Poisson:
		return exponentialOf(float64(n), "("+size+" − 1)")
	case aggregate.Binomial:
		return fmt.Sprintf("(%s)^(%s)", Plus("1", Times(n.Prob, "("+size+" − 1)")), Figure(n.Size))
	}
	return ""
}

func (c compound) mgfText(at string) string  { return c.sumFacts.mgfText(at) }
func (l listedSum) mgfText(at string) string { return l.sumFacts.mgfText(at) }
