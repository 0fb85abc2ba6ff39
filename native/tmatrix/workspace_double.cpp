#include "tmatrix/workspace.hpp"

template class scatterwave::Workspace<double>;
