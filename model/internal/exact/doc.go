// Package exact computes the outage of HARQ by deterministic numerics, for
//
//   - every scheme on the paper's channel, in Nakagami or Rician fading;
//   - every channel that reduces to it: up to two rounds, or Gauss–Markov fading
//     with ρ = 0 or 1;
//   - chase combining on every channel.
//
// On the paper's channel the rounds are independent once the common fade is
// given, so each outage is an integral over that fade of a product with one
// factor for each round. For Type I the factors are the chances that the rounds
// fail. For IR they are Laplace transforms, and the integral is inverted. CC needs
// no such integral, since its transform has a closed form.
//
// The files, in the order in which to read them:
//
//	method.go, packet.go   the entry points, and the input in the units used here
//	resolution.go          the accuracy settings, and the error check
//	threshold.go           short packets, as a mean over decoding thresholds
//	static.go              the first round, and a fade that never changes
//	chase.go, rankone.go   CC on any channel, and faster on the paper's own
//	fades.go               quadrature over the common fade
//	selection*.go          Type I
//	incremental*.go        IR: the integral over the common fade
//	saddle.go, band.go     IR: planning the inversion, with deepfade.go
//	waves.go               IR: one round's transform, with mixture.go and peaks.go
//	derivatives.go         gradients and Hessians, with chain.go
//
// A constant that was fitted says what it trades off. Unless it names another
// test, TestEstimateIsAccurate notices if it saves too much, and reports the
// errors by which to fit it again; BenchmarkOutage in package model notices if it
// spends too much. docs/exact-outage.md derives the methods.
package exact
