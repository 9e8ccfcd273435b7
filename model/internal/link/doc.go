// Package link is all that the bit-level links share. A standard gives its code
// and limits as a [Standard], and gets in return
//
//   - [Encode], the transmitter;
//   - [BlockErrors], the whole link at fixed signal-to-noise ratios;
//   - [Direct], an outage model that decodes blocks under fading;
//   - [Calibrate], which learns where the link decodes, and returns a [Model]
//     that is smooth and fast enough to optimise.
//
// The packages below it, from the bits upwards:
//
//	batch       the layout of the bits of 32 transport blocks
//	crc, modem  checks; scrambling, mapping, noise and demapping
//	chain       HARQ at given SNRs, around a standard's code
//	waterfall   measures the error rate of one round against its SNR
//	boundary    learns the SNRs at which IR starts to decode
//	average     averages those two over the fading, for a Model
//	importance  samples the fading, for Direct
//	tilt        the law of the SNRs on any channel, for both of those
//	linktest    checks that the standards' tests share
package link
