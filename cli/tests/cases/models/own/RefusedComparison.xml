<?xml version="1.0" standalone="no"?>
<entity name="RefusedComparison" class="ptolemy.actor.TypedCompositeActor">
  <property name="Director" class="ptolemy.domains.sdf.kernel.SDFDirector"/>
  <entity name="Comparator" class="ptolemy.actor.lib.logic.Comparator">
    <property name="comparison" value="&lt;&gt;"/>
  </entity>
</entity>
