#include "tmatrix/workspace.hpp"

template class scatterwave::Workspace<scatterwave::TripleDouble>;
