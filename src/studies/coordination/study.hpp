#pragma once

// Coordination areas of an earth station in motion, after Leyva and Fortes, "Áreas de Coordenação
// associadas a Estações Terrenas em Movimento operando no Serviço Fixo por Satélite na faixa de
// 27,5-29,5 GHz". Equation numbers in this folder are theirs.

#include "guardband/studies/registry.hpp"

namespace guardband::studies::coordination {

[[nodiscard]] StudyKind kind();

}  // namespace guardband::studies::coordination
