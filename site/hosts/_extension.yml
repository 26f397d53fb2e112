title: Ruin
author: Ruin
version: __ruin_release__
quarto-required: ">=1.3.0"
contributes:
  filters:
    - ruin.lua
