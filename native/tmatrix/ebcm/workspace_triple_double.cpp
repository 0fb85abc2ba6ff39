#include "tmatrix/ebcm/workspace.hpp"

template class scatterwave::Workspace<scatterwave::TripleDouble>;
