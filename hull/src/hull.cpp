#include <clpq/clpq.hpp>
