package pipeline

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"sync"

	"harqlab/internal/study/catalog"
	"harqlab/internal/study/scenario"
	"harqlab/pipeline/internal/cache"
)

// store keeps points and link calibrations in the cache. A cache that cannot
// be written costs time and nothing else, so the run goes on with a warning.
type store struct {
	cache cache.Cache
	log   *log

	mu           sync.Mutex
	calibrations map[cache.Key]func() (catalog.Calibrated, error)
	writeError   error
	warnDamaged  sync.Once
}

func (s *store) pointKey(sc *scenario.Scenario) cache.Key { return s.cache.Key("point " + sc.String()) }

// point returns a cached result, or nil.
func (s *store) point(key cache.Key) (result *scenario.Result) {
	decode := func(data []byte) error {
		result = new(scenario.Result)
		return json.Unmarshal(data, result)
	}
	if !s.get(key, decode) {
		return nil
	}
	return result
}

func (s *store) putPoint(key cache.Key, result scenario.Result) {
	s.put(key, func() ([]byte, error) { return json.Marshal(result) })
}

// calibrate is a [catalog.Cache] that runs a calibration once for each run or cache.
func (s *store) calibrate(ctx context.Context, c catalog.Calibration) (catalog.Calibrated, error) {
	key := s.cache.Key("calibration " + c.Key)
	s.mu.Lock()
	if s.calibrations == nil {
		s.calibrations = map[cache.Key]func() (catalog.Calibrated, error){}
	}
	if s.calibrations[key] == nil {
		s.calibrations[key] = sync.OnceValues(func() (catalog.Calibrated, error) {
			if s.get(key, c.Blank.UnmarshalBinary) {
				return c.Blank, nil
			}
			s.log.line("calibrating " + c.Subject)
			m, err := c.Run(ctx)
			if err == nil {
				s.put(key, m.MarshalBinary)
			}
			return m, err
		})
	}
	once := s.calibrations[key]
	s.mu.Unlock()
	return once()
}

func (s *store) get(key cache.Key, decode func([]byte) error) bool {
	data, err := s.cache.Get(key)
	if err == nil && decode(data) != nil {
		err = cache.ErrDamaged
	}
	if errors.Is(err, cache.ErrDamaged) {
		s.warnDamaged.Do(func() { s.log.line("warning: the cache holds damaged entries, which are computed again") })
	}
	return err == nil
}

func (s *store) put(key cache.Key, encode func() ([]byte, error)) {
	if s.cache.Dir == "" {
		return
	}
	data, err := encode()
	if err == nil {
		err = s.cache.Put(key, data)
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if err != nil && s.writeError == nil {
		s.writeError = fmt.Errorf("results are not being cached: %w", err)
		s.log.line("warning: " + s.writeError.Error())
	}
}

// failure returns the first error in writing the cache.
func (s *store) failure() error {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.writeError
}
