#pragma once

namespace thom {

enum class ProjectionOperator { automatic, collins, hong, mccallum, lazard };

}  // namespace thom
