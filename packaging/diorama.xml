<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="model/x-diorama">
    <comment>Diorama scene</comment>
    <glob pattern="*.dio"/>
    <magic><match type="string" offset="0" value="\211DIO"/></magic>
  </mime-type>
  <mime-type type="model/x-fbx"><comment>FBX model</comment><glob pattern="*.fbx"/></mime-type>
  <mime-type type="model/x-ply"><comment>PLY model</comment><glob pattern="*.ply"/></mime-type>
  <mime-type type="model/vnd.collada+xml"><comment>Collada model</comment><glob pattern="*.dae"/></mime-type>
  <mime-type type="model/step"><comment>STEP model</comment><glob pattern="*.step"/><glob pattern="*.stp"/></mime-type>
  <mime-type type="model/x-off"><comment>OFF model</comment><glob pattern="*.off"/></mime-type>
  <mime-type type="model/vnd.usda"><comment>USD layer</comment><glob pattern="*.usda"/></mime-type>
  <mime-type type="model/x-usd"><comment>USD layer</comment><glob pattern="*.usd"/><glob pattern="*.usdc"/></mime-type>
  <mime-type type="model/vnd.usdz+zip"><comment>USD package</comment><glob pattern="*.usdz"/></mime-type>
  <mime-type type="application/vnd.las"><comment>LAS point cloud</comment><glob pattern="*.las"/></mime-type>
  <mime-type type="application/vnd.laszip"><comment>LAZ point cloud</comment><glob pattern="*.laz"/></mime-type>
  <mime-type type="model/x-splat"><comment>Gaussian splats</comment><glob pattern="*.splat"/><glob pattern="*.spz"/></mime-type>
</mime-info>
