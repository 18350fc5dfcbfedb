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
</mime-info>
