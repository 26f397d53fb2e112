package general

import (
	"encoding/base64"
	"encoding/binary"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/ruin-calculator/ruin/core/internal/dense"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
)

// Profile is a function of the surplus, by its coefficients.
type Profile []float64

// MarshalText writes the bytes themselves, since decimals take the wasm longer than a coarse solve.
func (p Profile) MarshalText() ([]byte, error) {
	bytes, err := binary.Append(nil, binary.LittleEndian, []float64(p))
	return base64.StdEncoding.AppendEncode(nil, bytes), err
}

// UnmarshalText reads them back.
func (p *Profile) UnmarshalText(text []byte) error {
	const bytesPerFloat = 8
	bytes, err := base64.StdEncoding.AppendDecode(nil, text)
	if err != nil || len(bytes) == 0 {
		return err
	}
	*p = make(Profile, len(bytes)/bytesPerFloat)
	_, err = binary.Decode(bytes, binary.LittleEndian, []float64(*p))
	return err
}

func (p *Profile) add(weight float64, other Profile) {
	if *p == nil {
		*p = make(Profile, len(other))
	}
	dense.AddScaled(*p, weight, other)
}

// Profiles is what a solve gives.
type Profiles struct {
	// Psi is the solution at the horizon, Growth its derivative by the horizon, and Truncation its error from what is left out.
	Psi, Growth, Truncation Profile
	// Stages holds each stage of each time step, which give ψ at any earlier horizon. It is nil for an infinite horizon,
	// for seasons, and unless the round keeps them.
	Stages []Profile
}

func (p *Profiles) add(weight float64, other *Profiles) {
	p.Psi.add(weight, other.Psi)
	p.Growth.add(weight, other.Growth)
	p.Truncation.add(weight, other.Truncation)
	for k, stage := range other.Stages {
		if k == len(p.Stages) {
			p.Stages = append(p.Stages, nil)
		}
		p.Stages[k].add(weight, stage)
	}
}

func (p *Profiles) all() []Profile {
	return append([]Profile{p.Psi, p.Growth, p.Truncation}, p.Stages...)
}

func (p *Profiles) finite() bool {
	return !slices.ContainsFunc(p.all(), func(profile Profile) bool { return !numerics.Finite(floats.Sum(profile)) })
}

// Floats is its size.
func (p *Profiles) Floats() (count int) {
	if p == nil {
		return 0
	}
	for _, profile := range p.all() {
		count += len(profile)
	}
	return count
}
