#pragma once
#define FOR_NAME(lower, upper) lower##_
