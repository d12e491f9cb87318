package eval

import (
	"bytes"
	_ "embed"
	"fmt"
	"html/template"
	"math"
	"slices"
	"strings"
)

//go:embed report.html
var pageSource string

var page = template.Must(template.New("report").Funcs(template.FuncMap{"cells": Figures.cells}).Parse(pageSource))

// The drawing area of every plot, inside a 460 by 280 picture.
const plotLeft, plotRight, plotTop, plotBottom = 52.0, 444.0, 12.0, 232.0

// plot is a picture in SVG coordinates.
type plot struct {
	Title, XLabel, YLabel string
	XTicks, YTicks        []tick
	Lines                 []line
	Dots                  []mark
	Bars                  []mark
}

type tick struct {
	At    float64
	Label string
}

type line struct{ Class, Points string }

type mark struct {
	Class, Title  string
	X, Y          float64
	Width, Height float64
}

// axis maps values to a coordinate.
type axis struct {
	low, high float64
	from, to  float64
	log       bool
}

func (a axis) at(value float64) float64 {
	value = min(max(value, a.low), a.high)
	share := (value - a.low) / (a.high - a.low)
	if a.log {
		share = math.Log(value/a.low) / math.Log(a.high/a.low)
	}
	return math.Round(10*(a.from+share*(a.to-a.from))) / 10
}

// ticks marks 1 and 3 of each decade on a logarithmic axis, and quarters on a linear one.
func (a axis) ticks() []tick {
	var values []float64
	for i := 0; !a.log && i <= 4; i++ {
		values = append(values, a.high*float64(i)/4)
	}
	for decade := a.low; a.log && decade <= a.high; decade *= 10 {
		values = append(values, decade, 3*decade)
	}
	var ticks []tick
	for _, value := range values {
		if value <= a.high*1.001 {
			ticks = append(ticks, tick{a.at(value), fmt.Sprintf("%.4g", value)})
		}
	}
	return ticks
}

// HTML draws the report as one page that needs no other file.
func (r *Report) HTML() ([]byte, error) {
	summary := summarise(r.Results)
	proved := slices.DeleteFunc(slices.Clone(r.Results), func(r Result) bool { return r.Status != Proved })
	var html bytes.Buffer
	err := page.Execute(&html, map[string]any{
		"Report": r, "All": summary.All, "Columns": columns,
		"Tables": map[string][]Figures{"groups": summary.groups(), "files": summary.ByFile},
		"Plots":  []plot{solvedOverTime(proved, r.Setup.BudgetSeconds), solveRates(summary.groups()), proofLengths(proved)},
	})
	return html.Bytes(), err
}

func solvedOverTime(proved []Result, budget float64) plot {
	times := map[string][]float64{}
	for _, result := range proved {
		budget = max(budget, result.Seconds)
		times["all"] = append(times["all"], result.Seconds)
		times[string(result.Shape)] = append(times[string(result.Shape)], result.Seconds)
	}
	x := axis{low: 0.01, high: max(budget, 1), from: plotLeft, to: plotRight, log: true}
	y := axis{high: float64(len(proved)/4*4 + 4), from: plotBottom, to: plotTop}
	p := plot{Title: "Lemmas solved against time", XLabel: "seconds", YLabel: "lemmas", XTicks: x.ticks(), YTicks: y.ticks()}
	for _, class := range []string{"all", string(Procedural), string(Invariant), string(GameHop)} {
		var points strings.Builder
		fmt.Fprintf(&points, "%g,%g", plotLeft, plotBottom)
		for i, seconds := range slices.Sorted(slices.Values(times[class])) {
			fmt.Fprintf(&points, " %g,%g %[1]g,%[3]g", x.at(seconds), y.at(float64(i)), y.at(float64(i+1)))
		}
		fmt.Fprintf(&points, " %g,%g", plotRight, y.at(float64(len(times[class]))))
		p.Lines = append(p.Lines, line{class, points.String()})
	}
	return p
}

func solveRates(groups []Figures) plot {
	y := axis{high: 100, from: plotBottom, to: plotTop}
	p := plot{Title: "Solve rate", YLabel: "percent", YTicks: y.ticks()}
	slot := math.Floor((plotRight - plotLeft) / float64(len(groups)))
	for i, group := range groups {
		left, top := plotLeft+float64(i)*slot, y.at(100*group.SolveRate)
		p.XTicks = append(p.XTicks, tick{left + slot/2, group.Group})
		p.Bars = append(p.Bars, mark{
			Class: group.Group, Title: fmt.Sprintf("%d of %d", group.Proved, group.Lemmas-group.Unloadable),
			X: left + slot/4, Y: top, Width: slot / 2, Height: plotBottom - top,
		})
	}
	return p
}

func proofLengths(proved []Result) plot {
	longest := 100.0
	for _, result := range proved {
		longest = max(longest, float64(result.AuthorTokens), float64(result.ProofTokens))
	}
	x := axis{low: 1, high: longest, from: plotLeft, to: plotRight, log: true}
	y := axis{low: 1, high: longest, from: plotBottom, to: plotTop, log: true}
	p := plot{Title: "Proof length in tokens", XLabel: "the author's", YLabel: "the prover's", XTicks: x.ticks(), YTicks: y.ticks()}
	p.Lines = []line{{"equal", fmt.Sprintf("%g,%g %g,%g", plotLeft, plotBottom, plotRight, plotTop)}}
	for _, result := range proved {
		p.Dots = append(p.Dots, mark{
			Class: string(result.Shape), Title: result.Name,
			X: x.at(float64(result.AuthorTokens)), Y: y.at(float64(result.ProofTokens)),
		})
	}
	return p
}
