// Plain validators for the specs of these names: the speed to match. Each returns the end of one value, or NULL.
#ifndef BENCH_BY_HAND_H
#define BENCH_BY_HAND_H

typedef const unsigned char *Place;

Place der(Place at, Place end);
Place msgpack(Place at, Place end);
Place resp(Place at, Place end);

#endif
