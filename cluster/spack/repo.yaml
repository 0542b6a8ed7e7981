repo:
  namespace: blockggm
